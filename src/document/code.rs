//! The kinds of fault that a view or an IDS file can have.

/// Declares each code once, with its name and whether it is an error.
macro_rules! codes {
    (errors: $($error:ident $error_name:literal),*; warnings: $($warning:ident $warning_name:literal),*;) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Code {
            $($error,)*
            $($warning,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$error,)* $(Self::$warning,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$error => $error_name,)*
                    $(Self::$warning => $warning_name,)*
                }
            }

            pub fn is_error(self) -> bool {
                matches!(self, $(Self::$error)|*)
            }
        }
    };
}

codes! {
    errors:
        XmlSyntax "xml-syntax",
        ExpressionSyntax "expression-syntax",
        InvalidValue "invalid-value",
        AmbiguousValue "ambiguous-value",
        SkippedContent "skipped-content",
        MissingTemplate "missing-template",
        MissingExchange "missing-exchange",
        MissingBaseConcept "missing-base-concept",
        MissingRoot "missing-root",
        MissingView "missing-view",
        UnknownRuleId "unknown-rule-id",
        UnknownEntity "unknown-entity",
        UnknownAttribute "unknown-attribute",
        ImpossibleEntityRule "impossible-entity-rule",
        InapplicableTemplate "inapplicable-template",
        UnknownEnumValue "unknown-enum-value",
        ImpossibleComparison "impossible-comparison",
        InvalidComparison "invalid-comparison",
        InvalidPattern "invalid-pattern",
        MissingContent "missing-content",
        UnknownDataType "unknown-data-type",
        Contradiction "contradiction";
    warnings:
        ReleaseFallback "release-fallback",
        DerivedAttribute "derived-attribute",
        UnknownSchema "unknown-schema",
        ImpossibleAnd "impossible-and",
        AndReadAsOr "and-read-as-or",
        MixedOperators "mixed-operators",
        ExactType "exact-type",
        NoUnit "no-unit",
        UnratedConcept "unrated-concept",
        UnusedTemplate "unused-template",
        RepeatedUuid "repeated-uuid",
        MalformedUuid "malformed-uuid",
        NonstandardExpression "nonstandard-expression",
        NonstandardXml "nonstandard-xml",
        UnknownContent "unknown-content",
        DraftIds "draft-ids",
        WrongIfcVersion "wrong-ifc-version",
        NoDataType "no-data-type",
        SuspectValue "suspect-value",
        IdleRequirement "idle-requirement";
}
