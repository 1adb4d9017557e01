//! The BNC's classification codes, in words.

const AGES: &[&str] = &["unknown", "0-14", "15-24", "25-34", "35-44", "45-59", "60+"];
const SEXES: &[&str] = &["unknown", "male", "female", "mixed"];

/// Each code's letters, its metadata key, and the meaning of each digit from 0.
#[rustfmt::skip]
const SCHEMES: &[(&str, &str, &[&str])] = &[
    ("ALLTIM", "period", &["unknown", "1960-1974", "1975-1984", "1985-1993"]),
    ("WRIDOM", "domain", &[
        "unknown", "imaginative", "natural and pure science", "applied science", "social science",
        "world affairs", "commerce and finance", "arts", "belief and thought", "leisure",
    ]),
    ("WRIMED", "medium", &[
        "unknown", "book", "periodical", "miscellaneous published", "miscellaneous unpublished",
        "to-be-spoken",
    ]),
    ("WRISAM", "sampling", &["unknown", "whole text", "beginning", "middle", "end", "composite"]),
    ("WRIPP", "place", &[
        "unknown", "UK", "Ireland", "UK North", "UK Midlands", "UK South", "United States",
    ]),
    ("WRILEV", "difficulty", &["unknown", "low", "medium", "high"]),
    ("WRISTA", "circulation", &["unknown", "low", "medium", "high"]),
    ("WRIATY", "author.type", &["unknown", "corporate", "multiple", "sole"]),
    ("WRIASE", "author.sex", SEXES),
    ("WRIAAG", "author.age_group", AGES),
    ("WRIAD", "author.domicile", &[
        "unknown", "UK and Ireland", "Commonwealth", "Continental Europe", "USA", "elsewhere",
    ]),
    ("WRIAUD", "audience.age", &["unknown", "child", "teenager", "adult", "any"]),
    ("WRITAS", "audience.sex", SEXES),
    ("SPOREG", "region", &["unknown", "South", "Midlands", "North"]),
    ("SPOLOG", "interaction", &["unknown", "monologue", "dialogue"]),
    ("SCGDOM", "context", &["unknown", "educational", "business", "public", "leisure"]),
    ("SDEAGE", "respondent.age_group", AGES),
    ("SDESEX", "respondent.sex", SEXES),
    ("SDECLA", "respondent.class", &["unknown", "AB", "C1", "C2", "DE"]),
];

/// The metadata key and value that a code such as `WRIASE2` stands for, in either case.
pub(crate) fn decode(code: &str) -> Option<(&'static str, &'static str)> {
    let (letters, digit) = code.split_at_checked(code.len().checked_sub(1)?)?;
    let (_, key, values) = SCHEMES.iter().find(|(name, ..)| name.eq_ignore_ascii_case(letters))?;
    Some((key, values.get(digit.parse::<usize>().ok()?)?))
}

/// A speaker's sex, from any of the ways in which corpora code it.
pub(crate) fn sex(code: &str) -> &'static str {
    match code.to_ascii_lowercase().as_str() {
        "m" | "male" | "1" | "man" | "masculine" | "männlich" => "male",
        "f" | "female" | "2" | "woman" | "feminine" | "w" | "weiblich" => "female",
        _ => "unknown",
    }
}

/// A speaker's age group, from the BNC's `Ag0` to `Ag5` or Spoken BNC2014's `15_24`.
pub(crate) fn age_group(code: &str) -> &'static str {
    let band = code.replace('_', "-").replace("plus", "+");
    let by_number = || AGES[1..].get(code.strip_prefix("Ag")?.parse::<usize>().ok()?);
    AGES.iter().find(|&&known| known == band).or_else(by_number).unwrap_or(&"unknown")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_become_words() {
        assert_eq!(decode("wriase2"), Some(("author.sex", "female")));
        assert_eq!(decode("WRIAAG6"), Some(("author.age_group", "60+")));
        assert_eq!([decode("WRI"), decode(""), decode("WRIASE9"), decode("é")], [None; 4]);
        assert_eq!(["Ag0", "Ag5", "60plus", "X"].map(age_group), ["0-14", "60+", "60+", "unknown"]);
    }
}
