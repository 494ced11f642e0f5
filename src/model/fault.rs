//! What is wrong with a model that can still be read.

use super::{Instance, limits};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) kind: FaultKind,
    pub(crate) line: u64,
    pub(crate) instance: Option<Instance>,
    /// Does not name the instance.
    pub(crate) message: String,
}

/// What a kind of fault does to a check.
#[derive(PartialEq)]
enum Effect {
    /// Something in the file was not read, so the model cannot be said to conform.
    LosesData,
    /// Everything was read, but results may differ from what the author meant.
    Reported,
    /// The meaning is plain. Only validation reports it.
    Tolerated,
}

macro_rules! fault_kinds {
    ($($effect:ident $kind:ident $code:literal $summary:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum FaultKind {
            $(#[doc = $summary] $kind,)*
        }

        impl FaultKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$kind,)*];

            pub(crate) fn code(self) -> &'static str {
                [$($code,)*][self as usize]
            }

            /// The fault in a few words, with no detail of any one instance.
            pub(crate) fn summary(self) -> &'static str {
                [$($summary,)*][self as usize]
            }

            fn effect(self) -> Effect {
                match self {
                    $(Self::$kind => Effect::$effect,)*
                }
            }
        }
    };
}

fault_kinds! {
    LosesData DamagedRecord "damaged-record" "a record cannot be read"
    LosesData UnreadableValue "unreadable-value" "a value cannot be read"
    LosesData UnknownEntity "unknown-entity" "the schema has no such entity"
    LosesData UnknownAttribute "unknown-attribute" "the entity has no such attribute"
    LosesData ComplexInstance "complex-instance" "an instance of several entities is not checked"
    LosesData DuplicateId "duplicate-id" "an id is used twice"
    LosesData TooManyAttributes "too-many-attributes" "a record has too many attributes"
    LosesData MissingEnd "missing-end" "END-ISO-10303-21 is missing, so the file may be cut short"
    LosesData TrailingRecords "trailing-records" "records after END-ISO-10303-21 are not checked"
    Reported TooFewAttributes "too-few-attributes" "a record has too few attributes"
    Reported AbstractEntity "abstract-entity" "an abstract entity has an instance"
    Reported DanglingReference "dangling-reference" "a reference names no instance"
    Reported SeveralDataSections "several-data-sections" "a further DATA section begins"
    Tolerated Encoding "encoding" "the file is not in the encoding that its format asks for"
    Tolerated LineEnds "line-ends" "lines end in a carriage return alone"
    Tolerated TrailingBytes "trailing-bytes" "bytes follow END-ISO-10303-21"
    Tolerated Structure "file-structure" "a section keyword is missing or misplaced"
    Tolerated Header "header" "the header is incomplete or malformed"
    Tolerated SchemaName "schema-name" "the schema is not given by its proper name"
    Tolerated MissingSemicolon "missing-semicolon" "a semicolon is missing"
    Tolerated StrayCharacter "stray-character" "a character stands where none belongs"
    Tolerated LowerCase "lower-case" "a name or a hexadecimal digit is in lower case"
    Tolerated MissingValue "missing-value" "a value is left empty instead of $"
    Tolerated MalformedNumber "malformed-number" "a number is not written as STEP requires"
    Tolerated NotANumber "not-a-number" "a real is infinite or not a number"
    Tolerated RawCharacter "raw-character" "a string holds a character that must be escaped"
    Tolerated LoneBackslash "lone-backslash" "a backslash in a string is not doubled"
    Tolerated LoneApostrophe "lone-apostrophe" "an apostrophe in a string is not doubled"
    Tolerated MalformedEscape "malformed-escape" "an escape in a string is malformed"
}

impl FaultKind {
    /// Whether a record could not be read, which makes a verdict inconclusive.
    pub(crate) fn loses_data(self) -> bool {
        self.effect() == Effect::LosesData
    }

    /// Whether the fault lies in what the records say, and not in how they are spelt.
    pub(super) fn concerns_instances(self) -> bool {
        use FaultKind::*;
        matches!(
            self,
            DamagedRecord | UnknownEntity | DuplicateId | AbstractEntity | DanglingReference
        )
    }
}

/// The faults of a model: the first of each kind, and the number of all.
#[derive(Default)]
pub(super) struct Faults {
    pub(super) reported: Vec<Fault>,
    pub(super) tolerated: Vec<Fault>,
    counts: [u64; FaultKind::ALL.len()],
}

impl Faults {
    /// Counts a fault, and says whether there is room to [`keep`](Self::keep) it.
    pub(super) fn count(&mut self, kind: FaultKind) -> bool {
        self.counts[kind as usize] += 1;
        self.counts[kind as usize] <= limits::FAULTS_OF_A_KIND as u64
    }

    pub(super) fn keep(&mut self, fault: Fault) {
        match fault.kind.effect() {
            Effect::Tolerated => self.tolerated.push(fault),
            _ => self.reported.push(fault),
        }
    }

    /// Counts and keeps a fault that belongs to no instance.
    pub(super) fn add(&mut self, kind: FaultKind, line: u64, message: impl Into<String>) {
        if self.count(kind) {
            self.keep(Fault { kind, line, instance: None, message: message.into() });
        }
    }

    pub(super) fn total(&self, kind: FaultKind) -> u64 {
        self.counts[kind as usize]
    }

    pub(super) fn sort(&mut self) {
        for faults in [&mut self.reported, &mut self.tolerated] {
            faults.sort_by_key(|fault| (fault.line, fault.instance, fault.kind));
        }
    }
}

/// The start of some text from a file, on one line and safe to print.
pub(crate) fn excerpt(bytes: &[u8]) -> String {
    const SHOWN: usize = 48;
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * SHOWN + 4)]);
    let line = text.split(['\r', '\n']).next().unwrap_or_default().trim_end();
    let printable = |c: char| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
    let shown: String = line.chars().take(SHOWN).map(printable).collect();
    if line.chars().count() > SHOWN { shown + "..." } else { shown }
}
