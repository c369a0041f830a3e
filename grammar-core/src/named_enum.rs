//! Enums whose values have names in settings, flags and JSON.

/// Declares a public enum with `ALL`, `name`, `Display`, and a `FromStr` whose error lists the choices.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        pub enum $type:ident ($what:literal) { $($(#[doc = $doc:literal])* $variant:ident = $name:literal,)* }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum $type { $($(#[doc = $doc])* $variant,)* }

        impl $type {
            /// Every value. Later releases may add some.
            pub const ALL: &'static [$type] = &[$($type::$variant,)*];

            /// The name that users write and programs read.
            pub fn name(self) -> &'static str {
                match self { $($type::$variant => $name,)* }
            }

            /// The lines of its documentation.
            #[allow(dead_code, reason = "only some enums show theirs to users")]
            fn documentation(self) -> &'static [&'static str] {
                match self { $($type::$variant => &[$($doc),*],)* }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                Self::ALL.iter().copied().find(|value| value.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
                    format!("unknown {} `{name}`; choose from {}", $what, [$($name,)*].join(", "))
                })
            }
        }
    };
}
