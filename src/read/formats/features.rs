//! Sets of features, such as `Case=Nom|PronType=Int,Rel`, as a token's several values.

use crate::corpus::{Record, several};

/// Gives a token the attribute `name`, which is shown as it is written and has each item as a value.
pub(super) fn push_items(token: &mut Record, name: &str, items: &str) {
    token.push(name, items);
    push_several(token, name, items, items.split('|').map(str::to_owned));
}

/// Gives a token its morphological features as the attribute `name`. `PronType=Int,Rel` also counts as
/// `PronType=Int` and as `PronType=Rel`.
pub(super) fn push_features(token: &mut Record, name: &str, features: &str) {
    token.push(name, features);
    push_several(token, name, features, each_feature(features));
}

/// What a token of TEI gets from its `msd`, as ParlaMint writes it: the several values, and its
/// universal word class unless it has one. Any other `msd`, such as `Ncmsn`, is one value.
pub(super) fn from_msd<'a>(
    mut attributes: impl Iterator<Item = (&'a str, &'a str)> + Clone,
) -> Record {
    let msd = attributes.clone().find(|&(name, _)| name == "msd").map_or("", |(_, msd)| msd);
    let mut added = Record::default();
    if msd.contains('=') {
        push_several(&mut added, "msd", msd, each_feature(msd));
        let class = msd.split('|').find_map(|feature| feature.strip_prefix("UPosTag="));
        if let Some(class) =
            class.filter(|_| attributes.all(|(name, _)| !["upos", "pos", "class"].contains(&name)))
        {
            added.push("upos", class);
        }
    }
    added
}

fn each_feature(features: &str) -> impl Iterator<Item = String> {
    features.split('|').flat_map(|feature| {
        let (name, values) =
            feature.split_once('=').filter(|(_, values)| values.contains(',')).unzip();
        let each = values.into_iter().flat_map(|values| values.split(','));
        let each = each.map(move |value| format!("{}={value}", name.unwrap_or("")));
        std::iter::once(feature.to_owned()).chain(each)
    })
}

fn push_several(
    token: &mut Record,
    name: &str,
    written: &str,
    values: impl Iterator<Item = String>,
) {
    if written.contains(['|', ',']) {
        let joined = several::join(values);
        if joined != written {
            token.push(&several::column_for(name), &joined);
        }
    }
}
