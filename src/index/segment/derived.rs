//! The columns of [roles](crate::index::roles) in one segment.
//!
//! Most segments hold one dialect, and a role is then one of their stored columns. Otherwise the
//! column is made in memory, from each type's own values, in the same shape as a stored one. So
//! nothing that reads an [`Attribute`] needs to know which kind it has.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Attribute, Segment};
use crate::corpus::{Flags, several};
use crate::error::Result;
use crate::index::roles::{self, LEMMA, Role};
use crate::index::store::{OwnedNumbers, OwnedStrings};
use crate::support::get_or_try_init;
use crate::text::fold::{compare_folded, fold_case, fold_turkic_case};

/// What a segment has worked out for each role, in the order of [`Role::ALL`].
#[derive(Default)]
pub(super) struct RoleCache {
    names: [OnceLock<Option<&'static str>>; Role::ALL.len()],
    derived: [OnceLock<DerivedRole>; Role::ALL.len()],
}

pub(super) struct DerivedRole {
    pub shown: DerivedColumn,
    /// The second column, for the types that have [several] values.
    pub several: Option<DerivedColumn>,
}

pub(in crate::index) struct DerivedColumn {
    values: OwnedStrings,
    by_type: OwnedNumbers,
}

impl DerivedColumn {
    fn new(by_type: &[Cow<'_, str>]) -> DerivedColumn {
        let distinct: foldhash::HashSet<&str> =
            by_type.iter().map(AsRef::as_ref).chain([""]).collect();
        let mut values = Vec::from_iter(distinct);
        values.sort_unstable_by(|left, right| compare_folded(left, right).then(left.cmp(right)));
        let numbers: foldhash::HashMap<&str, u32> = values.iter().copied().zip(0..).collect();
        let by_type: Vec<u32> = by_type.iter().map(|value| numbers[value.as_ref()]).collect();
        DerivedColumn { values: OwnedStrings::new(&values), by_type: OwnedNumbers::new(&by_type) }
    }

    pub fn as_attribute(&self) -> Attribute<'_> {
        Attribute { values: self.values.as_column(), by_type: self.by_type.as_column() }
    }
}

/// One type's value as it is shown, and its several values if it has them.
type TypeValues<'a> = (Cow<'a, str>, Cow<'a, str>);

impl Segment {
    /// The stored column that gives every token here its value of `role`, or the role's own column
    /// if no one stored column does. `None` if no token has a value.
    pub fn column_of(&self, role: Role) -> Result<Option<&'static str>> {
        get_or_try_init(&self.roles.names[role as usize], || self.find_column(role)).copied()
    }

    fn find_column(&self, role: Role) -> Result<Option<&'static str>> {
        let is_stored = |name: &str| self.column_names().any(|stored| stored == name);
        let mut sources = role.sources().iter().copied().filter(|name| is_stored(name));
        let Some(first) = sources.next() else {
            let is_made =
                role == Role::Lempos && is_stored(LEMMA) && self.column_of(Role::Class)?.is_some();
            return Ok(is_made.then(|| role.column()));
        };
        // The empty value has the number 0, and a stored count of it saves a pass over the types.
        if let Some(counts) = self.value_counts(first)
            && counts.count(0)? == 0
        {
            return Ok(Some(first));
        }
        let lacks_first = self.values_by_type(first)?.map(|value| value == 0);
        for later in sources {
            let has_later = self.values_by_type(later)?.map(|value| value != 0);
            if lacks_first.iter().zip(has_later).any(|(&lacks, has)| lacks && has) {
                return Ok(Some(role.column()));
            }
        }
        Ok(Some(first))
    }

    /// `column`, or for a role's column the stored one that stands for it here, if one does.
    pub fn stored_name<'n>(&self, column: &'n str) -> Result<&'n str> {
        match Role::of_column(column) {
            // No stored column has the empty name, so every token's value is empty.
            Some(role) => Ok(self.column_of(role)?.unwrap_or("")),
            None => Ok(column),
        }
    }

    pub(super) fn derived(&self, role: Role) -> Result<&DerivedRole> {
        get_or_try_init(&self.roles.derived[role as usize], || self.derive(role))
    }

    fn derive(&self, role: Role) -> Result<DerivedRole> {
        let (shown, several): (Vec<_>, Vec<_>) = match role {
            Role::Lempos => self.lempos_by_type()?,
            _ => self.first_values_by_type(role.sources())?,
        }
        .into_iter()
        .unzip();
        let has_several = several.iter().any(|values| !values.is_empty());
        let several = has_several.then(|| DerivedColumn::new(&several));
        Ok(DerivedRole { shown: DerivedColumn::new(&shown), several })
    }

    /// A column's values without case, by the rules of Turkish for the types that are Turkish.
    pub(in crate::index) fn folded_by_language(&self, column: &str) -> Result<DerivedColumn> {
        let attribute = self.attribute(column)?;
        let fold = |(flags, type_id): (&Flags, u32)| {
            let value = attribute.of(type_id);
            if flags.has_turkic_case() { fold_turkic_case(value).into() } else { fold_case(value) }
        };
        Ok(DerivedColumn::new(&Vec::from_iter(self.type_flags()?.iter().zip(0..).map(fold))))
    }

    /// For each type, its value of the first of `names` that it has, and that attribute's several values.
    fn first_values_by_type(&self, names: &[&str]) -> Result<Vec<TypeValues<'_>>> {
        let open = |name: &&str| Ok((self.attribute(name)?, self.several_values(name)?));
        let sources = names.iter().map(open).collect::<Result<Vec<_>>>()?;
        let of_type = |type_id: u32| {
            let (shown, several) =
                sources.iter().find(|(shown, _)| !shown.of(type_id).is_empty())?;
            Some((shown.of(type_id).into(), several.map_or("", |column| column.of(type_id)).into()))
        };
        Ok((0..self.type_count() as u32)
            .map(|type_id| of_type(type_id).unwrap_or_default())
            .collect())
    }

    /// A contraction's lemmas are paired with its word classes in order.
    fn lempos_by_type(&self) -> Result<Vec<TypeValues<'_>>> {
        let lemmas = self.first_values_by_type(&[LEMMA])?;
        let classes = self.first_values_by_type(Role::Class.sources())?;
        let of_type = |((lemma, lemmas), (class, classes)): (TypeValues, TypeValues)| {
            if lemmas.is_empty() {
                return (roles::lempos(&lemma, &class).into(), "".into());
            }
            let classes = several::split(&classes).filter(|class| !class.is_empty());
            let pairs = several::split(&lemmas).zip(classes.chain(std::iter::repeat(&*class)));
            let joined = several::join(pairs.map(|(lemma, class)| roles::lempos(lemma, class)));
            (joined.replace(several::SEPARATOR, "|").into(), joined.into())
        };
        Ok(lemmas.into_iter().zip(classes).map(of_type).collect())
    }
}
