//! Dates as the stretches of time that they stand for: a year is all its days.

/// Year, month and day. A month or day of 0 is before the first, and one of 99 after the last.
type Day = (i64, u8, u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Period {
    first: Day,
    last: Day,
    /// Whether it is the year of a date that could not be read, and so stands for some unknown part of itself.
    is_unread: bool,
}

impl Period {
    pub const ALWAYS: Period =
        Period { first: (i64::MIN, 0, 0), last: (i64::MAX, 99, 99), is_unread: false };

    /// A whole number, an ISO date of any precision, or two of those with `/` between them.
    pub fn parse(text: &str) -> Option<Period> {
        match text.split_once('/') {
            Some((from, to)) => {
                Some(Period::of_date(from)?.until(Period::of_date(to)?)).filter(Period::is_in_order)
            }
            None => Period::of_date(text),
        }
    }

    fn of_date(text: &str) -> Option<Period> {
        if let Ok(year) = text.parse() {
            return Some(Period { first: (year, 0, 0), last: (year, 99, 99), is_unread: false });
        }
        let date = text.split(['T', ' ']).next()?;
        let (year, rest) = date.split_at_checked(date.get(1..)?.find('-')? + 1)?;
        let mut parts = rest[1..].split('-');
        let mut number = |most: u8| match parts.next() {
            Some(digits) => {
                digits.parse().ok().filter(|&number| digits.len() == 2 && number <= most)
            }
            None => Some(0),
        };
        let (month, day) = (number(12)?, number(31)?);
        let year = year.parse().ok().filter(|_| year.len() >= 4)?;
        // The BNC writes 00 for a month or day that is not known.
        let latest = |number: u8| if number == 0 { 99 } else { number };
        Some(Period {
            first: (year, month, day),
            last: (year, latest(month), latest(day)),
            is_unread: false,
        })
    }

    /// From the start of this one to the end of `other`.
    pub fn until(self, other: Period) -> Period {
        Period { last: other.last, ..self }
    }

    pub fn is_in_order(&self) -> bool {
        self.first <= self.last
    }

    pub fn overlaps(self, other: Period) -> bool {
        self.first <= other.last && other.first <= self.last
    }

    /// Whether this range finds `date`. It finds an unread date only if it has all of that date's year.
    pub fn finds(self, date: Period) -> bool {
        if date.is_unread {
            return self.first <= (date.first.0, 1, 1) && (date.last.0, 12, 31) <= self.last;
        }
        self.overlaps(date)
    }

    pub fn first_year(self) -> i64 {
        self.first.0
    }

    /// When a text is from. Its `date` is the finer, unless that disagrees with its `year`.
    pub fn of_text(date: &str, year: &str) -> Option<Period> {
        let year = Period::parse(year);
        let agrees = |date: &Period| year.is_none_or(|year| year.first_year() == date.first_year());
        // Korp writes `19900131`.
        let is_compact = date.len() == 8 && date.bytes().all(|byte| byte.is_ascii_digit());
        let read = match is_compact {
            true => Period::parse(&format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..])),
            false => Period::parse(date),
        };
        let is_unread = read.is_none() && !date.is_empty();
        read.filter(agrees).or(year.map(|year| Period { is_unread, ..year }))
    }
}

/// The first number of four digits, unless it is the BNC's 0000 for "unknown".
pub(crate) fn year_in(date: &str) -> Option<&str> {
    date.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 4 && *digits != "0000")
}

/// The year in which a date starts, however it is written.
pub(crate) fn year_of(date: &str) -> Option<i64> {
    Period::parse(date).map(Period::first_year).or_else(|| year_in(date)?.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::Period;

    #[test]
    fn a_date_overlaps_what_it_has_a_day_of() {
        let overlap =
            |one, other| Period::parse(one).unwrap().overlaps(Period::parse(other).unwrap());
        assert!(
            overlap("2020", "2020-03-01")
                && overlap("1960/1974", "1965")
                && overlap("-0044-03-15", "-44")
        );
        assert!(overlap("1991-00-00", "1991-06") && !overlap("2020-02", "2020-03-01/2020-12-31"));
        assert_eq!(["15-24", "1960-1974", "--03-05", "é-", ""].map(Period::parse), [None; 5]);
    }
}
