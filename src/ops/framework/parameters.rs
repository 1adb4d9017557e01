//! Lets a front list and set an operation's options by name, without knowing the operation.
//!
//! [`options!`] defines an options struct together with its defaults, its help and its names. The
//! command line, the server and Python each walk that one definition.

use std::any::Any;
use std::path::PathBuf;

use super::option_groups::OptionGroup;
use crate::error::{Error, Result};
#[cfg(feature = "serve")]
use crate::query::HitTable;
use crate::query::{Context, Window};

/// What a front must know of one option, beside its type.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameter {
    /// With `_` or `-` between its words; [`Parameter::name`] settles that.
    field: &'static str,
    pub help: &'static str,
    pub placeholder: &'static str,
    pub alias: Option<&'static str>,
    pub short: Option<char>,
    /// Where help lists it. An option with no group is one of the operation's main options.
    pub group: Option<OptionGroup>,
    /// A front that has positions takes it by its position.
    pub is_positional: bool,
    pub is_required: bool,
    /// One value may hold several, between commas.
    pub is_list: bool,
    /// Its value may well start with a hyphen.
    pub takes_hyphens: bool,
    /// Its values are alternatives, so an empty list would not mean the same as no option.
    #[cfg_attr(not(feature = "python"), allow(dead_code, reason = "only Python has empty lists"))]
    pub is_any_of: bool,
}

impl Parameter {
    pub fn new(field: &'static str, help: &'static str) -> Parameter {
        Parameter { field, help: help.trim(), ..Parameter::default() }
    }

    pub fn name(&self) -> String {
        self.field.replace('_', "-")
    }

    pub fn is_called(&self, name: &str) -> bool {
        name.replace('_', "-") == self.name() || self.alias == Some(name)
    }

    pub fn named(self, field: &'static str) -> Parameter {
        Parameter { field, ..self }
    }

    pub fn value(self, placeholder: &'static str) -> Parameter {
        Parameter { placeholder, ..self }
    }

    pub fn list(self, placeholder: &'static str) -> Parameter {
        Parameter { placeholder, is_list: true, ..self }
    }

    pub fn positional(self, placeholder: &'static str) -> Parameter {
        Parameter { placeholder, is_positional: true, ..self }
    }

    pub fn required(self) -> Parameter {
        Parameter { is_required: true, ..self }
    }

    pub fn alias(self, alias: &'static str) -> Parameter {
        Parameter { alias: Some(alias), ..self }
    }

    pub fn short(self, letter: char) -> Parameter {
        Parameter { short: Some(letter), ..self }
    }

    pub fn under(self, group: OptionGroup) -> Parameter {
        Parameter { group: Some(group), ..self }
    }

    pub fn any_of(self, placeholder: &'static str) -> Parameter {
        Parameter { placeholder, is_any_of: true, ..self }
    }

    pub fn with_hyphens(self) -> Parameter {
        Parameter { takes_hyphens: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arity {
    Switch,
    One,
    Many,
}

/// What a front must know of an option's type.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub arity: Arity,
    /// Its present value, if it has one.
    pub default: Option<String>,
    /// The only values that it takes, if they are few.
    pub choices: &'static [&'static str],
    /// It names a file, which only a front on the user's own machine may let it do.
    pub is_path: bool,
    /// See [`Scalar::KIND`].
    #[cfg_attr(not(feature = "python"), expect(dead_code, reason = "only Python has types"))]
    pub kind: &'static str,
}

/// A value that is written as one piece of text.
pub(crate) trait Scalar: Sized + 'static {
    const CHOICES: &'static [&'static str] = &[];
    const IS_PATH: bool = false;
    /// What its text stands for, for a front whose values have types.
    const KIND: &'static str = "text";
    /// The error says what was expected.
    fn parse(text: &str) -> std::result::Result<Self, String>;
    fn show(&self) -> String;
}

/// The value of one option.
pub(crate) trait Value: Any {
    fn signature(&self) -> Signature;
    /// `texts` is not empty, and has several only if the arity allows.
    fn set(&mut self, texts: &[&str]) -> std::result::Result<(), String>;
}

fn signature<T: Scalar>(arity: Arity, default: Option<String>) -> Signature {
    Signature {
        arity,
        default: default.filter(|text| !text.is_empty()),
        choices: T::CHOICES,
        is_path: T::IS_PATH,
        kind: T::KIND,
    }
}

impl<T: Scalar> Value for T {
    fn signature(&self) -> Signature {
        signature::<T>(Arity::One, Some(self.show()))
    }

    fn set(&mut self, texts: &[&str]) -> std::result::Result<(), String> {
        T::parse(texts[0]).map(|value| *self = value)
    }
}

impl<T: Scalar> Value for Option<T> {
    fn signature(&self) -> Signature {
        signature::<T>(Arity::One, self.as_ref().map(T::show))
    }

    fn set(&mut self, texts: &[&str]) -> std::result::Result<(), String> {
        T::parse(texts[0]).map(|value| *self = Some(value))
    }
}

impl<T: Scalar> Value for Vec<T> {
    fn signature(&self) -> Signature {
        signature::<T>(Arity::Many, Some(self.iter().map(T::show).collect::<Vec<_>>().join(",")))
    }

    fn set(&mut self, texts: &[&str]) -> std::result::Result<(), String> {
        texts
            .iter()
            .map(|text| T::parse(text))
            .collect::<std::result::Result<_, _>>()
            .map(|values| *self = values)
    }
}

impl Value for bool {
    fn signature(&self) -> Signature {
        signature::<String>(Arity::Switch, None)
    }

    fn set(&mut self, texts: &[&str]) -> std::result::Result<(), String> {
        *self = match texts[0] {
            "" | "true" | "1" => true,
            "false" | "0" => false,
            _ => return Err("it is a switch: give true or false".into()),
        };
        Ok(())
    }
}

impl Scalar for String {
    fn parse(text: &str) -> std::result::Result<String, String> {
        Ok(text.to_owned())
    }

    fn show(&self) -> String {
        self.clone()
    }
}

impl Scalar for PathBuf {
    const IS_PATH: bool = true;

    fn parse(text: &str) -> std::result::Result<PathBuf, String> {
        Ok(text.into())
    }

    fn show(&self) -> String {
        self.display().to_string()
    }
}

macro_rules! numbers {
    ($($type:ty: $kind:literal, $expected:literal);*) => {$(
        impl Scalar for $type {
            const KIND: &'static str = $kind;
            fn parse(text: &str) -> std::result::Result<$type, String> {
                text.parse().map_err(|_| $expected.into())
            }

            fn show(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
numbers!(
    u32: "integer", "expected a whole number from 0";
    u64: "integer", "expected a whole number from 0";
    f64: "real", "expected a number"
);

/// `5` for both sides, or `0,3`.
impl Scalar for Window {
    const KIND: &'static str = "window";
    fn parse(text: &str) -> std::result::Result<Window, String> {
        let (left, right) = text.split_once(',').unwrap_or((text, text));
        let sides = left.trim().parse().ok().zip(right.trim().parse().ok());
        sides.map(|(left, right)| Window::new(left, right)).ok_or("expected N or LEFT,RIGHT".into())
    }

    fn show(&self) -> String {
        format!("{},{}", self.left, self.right)
    }
}

impl Scalar for Context {
    const KIND: &'static str = "context";
    fn parse(text: &str) -> std::result::Result<Context, String> {
        match text {
            "s" | "sentence" => Ok(Context::Sentence),
            _ => text
                .parse()
                .map(Context::Tokens)
                .map_err(|_| "expected `s`, or a number of tokens".into()),
        }
    }

    fn show(&self) -> String {
        if let Context::Tokens(count) = self { count.to_string() } else { "s".into() }
    }
}

/// Makes an enum a [`Scalar`]. A name is also taken with a hyphen or nothing for its underscore.
/// The names after `or` are accepted, but help does not list them.
macro_rules! choices {
    ($type:ty { $($name:literal => $variant:ident),* $(,)? } $(or { $($alias:literal => $meant:ident),* })?) => {
        impl $crate::ops::framework::parameters::Scalar for $type {
            const CHOICES: &'static [&'static str] = &[$($name),*];

            fn parse(text: &str) -> std::result::Result<$type, String> {
                let plain = |name: &str| name.replace(['_', '-'], "");
                let mut known = [$(($name, <$type>::$variant),)* $($(($alias, <$type>::$meant),)*)?].into_iter();
                let found = known.find(|(name, _)| plain(name) == plain(text));
                found.map(|(_, variant)| variant).ok_or_else(|| format!("expected one of {}", Self::CHOICES.join(", ")))
            }

            fn show(&self) -> String {
                match self { $(<$type>::$variant => $name.into()),* }
            }
        }
    };
}
pub(crate) use choices;

pub(crate) type Visitor<'v> = &'v mut dyn FnMut(Parameter, &mut dyn Value);

/// One option, or a group of them that several operations share.
pub(crate) trait Field {
    fn visit_as(&mut self, parameter: Parameter, visitor: Visitor<'_>);
}

impl<T: Value> Field for T {
    fn visit_as(&mut self, parameter: Parameter, visitor: Visitor<'_>) {
        visitor(parameter, self);
    }
}

pub(crate) trait Options {
    /// What the operation does, in a line.
    fn about(&self) -> &'static str;
    fn visit(&mut self, visitor: Visitor<'_>);

    fn parameters(&mut self) -> Vec<(Parameter, Signature)> {
        let mut parameters = Vec::new();
        self.visit(&mut |parameter, value| parameters.push((parameter, value.signature())));
        parameters
    }

    /// Sets the option `hits` to a table that is in memory. Says whether there is such an option.
    #[cfg(feature = "serve")]
    fn set_hits(&mut self, table: &HitTable) -> bool {
        let mut is_set = false;
        self.visit(&mut |_, value| {
            if let Some(hits) = (value as &mut dyn Any).downcast_mut::<Option<HitTable>>() {
                (*hits, is_set) = (Some(table.clone()), true);
            }
        });
        is_set
    }

    /// Sets the options that `given` names, from text. A name may come more than once.
    fn set_all(&mut self, given: &[(String, String)]) -> Result<()> {
        let known = self.parameters();
        if let Some((name, _)) = given
            .iter()
            .find(|(name, _)| !known.iter().any(|(parameter, _)| parameter.is_called(name)))
        {
            let names: Vec<String> = known.iter().map(|(parameter, _)| parameter.name()).collect();
            return Err(Error::Invalid(format!(
                "unknown parameter `{name}`. It takes: {}",
                names.join(", ")
            )));
        }
        let mut outcome = Ok(());
        self.visit(&mut |parameter, value| {
            let own = given.iter().filter(|(name, _)| parameter.is_called(name));
            let texts: Vec<&str> =
                own.flat_map(|(_, text)| text.split(|c| parameter.is_list && c == ',')).collect();
            let name = parameter.name();
            let subject = format!(
                "the {} `{name}`",
                if parameter.is_positional { "parameter" } else { "option" }
            );
            let set = match texts[..] {
                [] if parameter.is_required => Err(format!("{subject} is missing")),
                [] => Ok(()),
                [_, _, ..] if value.signature().arity != Arity::Many => {
                    Err(format!("{subject} can be given only once"))
                }
                _ => value.set(&texts).map_err(|expected| {
                    format!("{subject} cannot be `{}`: {expected}", texts.join(","))
                }),
            };
            if outcome.is_ok() {
                outcome = set.map_err(Error::Invalid);
            }
        });
        outcome
    }
}

/// Defines an options struct, with `new` and a setter for each field. The first line of the struct's
/// comment is its help. Each field has its help, its default, and then any methods of [`Parameter`]
/// that describe it further.
macro_rules! options {
    (
        #[doc = $about:literal] $(#[doc = $more:expr])*
        $visibility:vis struct $name:ident {
            $($(#[doc = $help:literal])+ $field_visibility:vis $field:ident: $type:ident $(<$inner:ident>)? = $default:expr $(=> $($method:ident $arguments:tt).+)?,)*
        }
    ) => {
        #[doc = $about] $(#[doc = $more])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        $visibility struct $name {
            $($(#[doc = $help])+ $field_visibility $field: $type $(<$inner>)?,)*
        }

        impl $name {
            /// The default options.
            pub fn new() -> $name {
                $name::default()
            }

            $($crate::ops::framework::setter!($(#[doc = $help])+ $field_visibility $field: $type $(<$inner>)?);)*
        }

        impl Default for $name {
            fn default() -> $name {
                $name { $($field: $default,)* }
            }
        }

        impl $crate::ops::framework::parameters::Options for $name {
            fn about(&self) -> &'static str {
                $about.trim()
            }

            fn visit(&mut self, visitor: $crate::ops::framework::parameters::Visitor<'_>) {
                $(
                    let parameter = $crate::ops::framework::parameters::Parameter::new(stringify!($field), concat!($($help),+))$($(.$method $arguments)+)?;
                    $crate::ops::framework::parameters::Field::visit_as(&mut self.$field, parameter, visitor);
                )*
            }
        }
    };
}
pub(crate) use options;
