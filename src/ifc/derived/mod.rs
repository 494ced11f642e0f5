//! The attributes that the schemas derive from others, and that files therefore do not hold.
