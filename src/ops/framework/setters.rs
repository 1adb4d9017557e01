//! The setters that [`options!`](super::parameters::options) gives to each options struct.

/// Defines the method that sets one field of an options struct. Its argument is whatever converts
/// to the field's type, so that a caller writes `.by(["hw"])` or `.max_count(1)`.
macro_rules! setter {
    ($(#[$doc:meta])* $visibility:vis $field:ident: Vec<String>) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(
            values: impl IntoIterator<Item = impl Into<String>>
        ) = values.into_iter().map(Into::into).collect());
    };
    ($(#[$doc:meta])* $visibility:vis $field:ident: Option<String>) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(value: impl Into<String>) = Some(value.into()));
    };
    ($(#[$doc:meta])* $visibility:vis $field:ident: Option<PathBuf>) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(path: impl Into<std::path::PathBuf>) = Some(path.into()));
    };
    ($(#[$doc:meta])* $visibility:vis $field:ident: Option<$inner:ident>) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(value: $inner) = Some(value));
    };
    ($(#[$doc:meta])* $visibility:vis $field:ident: String) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(value: impl Into<String>) = value.into());
    };
    ($(#[$doc:meta])* $visibility:vis $field:ident: PathBuf) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(path: impl Into<std::path::PathBuf>) = path.into());
    };
    ($(#[$doc:meta])* $visibility:vis $field:ident: $type:ty) => {
        $crate::ops::framework::setter!(@method $(#[$doc])* $visibility $field(value: $type) = value);
    };
    (@method $(#[$doc:meta])* $visibility:vis $field:ident($argument:ident: $type:ty) = $value:expr) => {
        $(#[$doc])*
        #[must_use]
        #[allow(dead_code, reason = "the fronts set a private option by its name")]
        $visibility fn $field(mut self, $argument: $type) -> Self {
            self.$field = $value;
            self
        }
    };
}
pub(crate) use setter;
