//! The evaluator against a plain listing of rows, on random templates, rules and models.
//!
//! The plain side shares no code with the evaluator, and spares no work.

mod agreement;
mod case;
mod compare;
mod constructs;
mod decide;
mod draw;
mod fit;
mod places;
mod routes;
mod rows;
mod write;
