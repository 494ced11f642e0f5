//! The bars that show pass rates.

use crate::report::rate::Rate;

impl Rate {
    pub fn bar(self) -> String {
        self.bar_within(self.total())
    }

    /// A bar whose full length stands for `whole`.
    pub fn bar_within(self, whole: usize) -> String {
        let parts = [
            ("passed", self.passed),
            ("undetermined", self.undetermined),
            ("error", self.errors),
            ("warning", self.warnings),
            ("rest", whole - self.total()),
        ];
        let parts = parts.iter().filter(|(_, count)| *count > 0);
        let parts: String = parts
            .map(|(class, count)| format!(r#"<i class="{class}" style="flex:{count}"></i>"#))
            .collect();
        format!(r#"<span class="bar" aria-hidden="true">{parts}</span>"#)
    }
}
