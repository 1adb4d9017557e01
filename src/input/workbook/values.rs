//! A cell's value as text, in one form whatever the workbook's format: `1850-03-04`,
//! `2001-02-03 10:30:00`, and `26:00:00` for a time or a duration.

use std::io::{Cursor, Read};

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};
use memchr::memmem;

const SECONDS_IN_A_DAY: i64 = 86_400;
/// The calendar repeats after 400 years, which have this many days.
const DAYS_IN_A_CYCLE: i64 = 146_097;
/// The number of 1 January 1904, from which old Macintosh workbooks count.
const EPOCH_OF_1904: i64 = 1462;

/// The day from which a workbook counts back to dates before 1900. Excel has no such dates, so the
/// programs that write them have each extended its count in their own way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DayZero {
    /// As LibreOffice and openpyxl count.
    December30,
    /// As xlwt and XlsxWriter count.
    December31,
}

impl DayZero {
    /// Goes by the mark that each of those programs leaves in its files.
    pub fn of(bytes: &[u8]) -> DayZero {
        /// The record that names the last user of an `.xls` file, as LibreOffice writes it.
        const LIBREOFFICE: &[u8] = b"\x5C\x00\x70\x00\x04\x00\x00Calc";
        /// The build of Excel 2007 that XlsxWriter claims to be.
        const XLSXWRITER: &[u8] = b"rupBuild=\"4505\"";
        let is_from_31 = match zip::ZipArchive::new(Cursor::new(bytes)) {
            Ok(mut archive) => archive.by_name("xl/workbook.xml").is_ok_and(|part| {
                let mut start = Vec::new();
                part.take(4096).read_to_end(&mut start).is_ok()
                    && memmem::find(&start, XLSXWRITER).is_some()
            }),
            Err(_) => memmem::find(bytes, LIBREOFFICE).is_none(),
        };
        if is_from_31 { DayZero::December31 } else { DayZero::December30 }
    }
}

/// Whether a value is a date whose day depends on the workbook's [`DayZero`].
pub(super) fn is_before_day_zero(value: &Data) -> bool {
    matches!(value, Data::DateTime(serial)
        if serial.is_datetime() && serial.as_f64() < 0.0 && !is_from_1904(*serial))
}

fn is_from_1904(serial: ExcelDateTime) -> bool {
    serial == ExcelDateTime::new(serial.as_f64(), ExcelDateTimeType::DateTime, true)
}

pub(super) fn text(value: Data, day_zero: DayZero) -> String {
    match value {
        Data::String(text) => text,
        // A spreadsheet shows 15 digits, which hides the error in a sum such as 0.1 + 0.2.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(number).to_string()
        }
        Data::DateTime(serial) => date_or_time(serial, day_zero),
        Data::DateTimeIso(iso) => match iso.split_once('T') {
            Some((date, time)) => with_time(date.to_owned(), time.get(..8).unwrap_or(time)),
            None => iso,
        },
        Data::DurationIso(iso) => seconds_in(&iso).map_or(iso, clock),
        other => other.to_string(),
    }
}

/// Excel stores a date as a count of days, with the time as its fraction.
fn date_or_time(serial: ExcelDateTime, day_zero: DayZero) -> String {
    let number = serial.as_f64();
    if !number.is_finite() || number.abs() > 3e6 {
        return number.to_string();
    }
    let seconds = (number * SECONDS_IN_A_DAY as f64).round() as i64;
    if serial.is_duration() || (0.0..1.0).contains(&number) {
        return clock(seconds);
    }
    let mut days = seconds.div_euclid(SECONDS_IN_A_DAY);
    if is_from_1904(serial) {
        days += EPOCH_OF_1904;
    } else if number < 0.0 && day_zero == DayZero::December31 {
        days += 1;
    }
    // The library converts only Excel's own dates, and takes 1900 for a leap year as Excel does. So
    // a date that is counted from 30 December 1899 is moved by whole cycles, and then back.
    let cycles = if days <= 60 && (number < 0.0 || is_from_1904(serial)) { 5 } else { 0 };
    let moved = (days + cycles * DAYS_IN_A_CYCLE) as f64;
    let (year, month, day, ..) =
        ExcelDateTime::new(moved, ExcelDateTimeType::DateTime, false).to_ymd_hms_milli();
    let year = i64::from(year) - 400 * cycles;
    if year < 1 || days > 2_958_465 {
        return number.to_string();
    }
    with_time(
        format!("{year:04}-{month:02}-{day:02}"),
        &clock(seconds.rem_euclid(SECONDS_IN_A_DAY)),
    )
}

fn with_time(date: String, time: &str) -> String {
    if time == "00:00:00" { date } else { format!("{date} {time}") }
}

fn clock(seconds: i64) -> String {
    let (sign, seconds) = (if seconds < 0 { "-" } else { "" }, seconds.unsigned_abs());
    format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// The length of an ISO duration such as `PT26H00M00S`.
fn seconds_in(duration: &str) -> Option<i64> {
    let (days, time) = duration.trim_start_matches('-').strip_prefix('P')?.split_once('T')?;
    let mut seconds = 0.0;
    for (mut rest, units) in
        [(days, &[('D', 86_400.0)][..]), (time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])]
    {
        for &(unit, length) in units {
            if let Some((count, after)) = rest.split_once(unit) {
                seconds += length * count.parse::<f64>().ok()?;
                rest = after;
            }
        }
    }
    Some(if duration.starts_with('-') { -seconds } else { seconds }.round() as i64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_times_and_durations_have_one_form() {
        let serial = |number, kind, is_from_1904| {
            Data::DateTime(ExcelDateTime::new(number, kind, is_from_1904))
        };
        let date = |number| serial(number, ExcelDateTimeType::DateTime, false);
        for (value, expected) in [
            (date(-18_198.0), "1850-03-04"),
            (date(-40_344.5), "1789-07-14 12:00:00"),
            (date(1.0), "1900-01-01"),
            (date(36_925.437_5), "2001-02-03 10:30:00"),
            (date(36_925.999_999_9), "2001-02-04"),
            (date(0.031_25), "00:45:00"),
            (date(-2e6), "-2000000"),
            (serial(34_761.0, ExcelDateTimeType::DateTime, true), "1999-03-04"),
            (serial(-729.0, ExcelDateTimeType::DateTime, true), "1902-01-02"),
            (serial(-1460.0, ExcelDateTimeType::DateTime, true), "1900-01-01"),
            (serial(26.0 / 24.0, ExcelDateTimeType::TimeDelta, false), "26:00:00"),
            (Data::DateTimeIso("1850-03-04T00:00:00".into()), "1850-03-04"),
            (Data::DateTimeIso("2001-02-03T10:30:00.5".into()), "2001-02-03 10:30:00"),
            (Data::DurationIso("PT26H00M00S".into()), "26:00:00"),
            (Data::DurationIso("P1DT7200S".into()), "26:00:00"),
            (Data::Float(0.1 + 0.2), "0.3"),
        ] {
            assert_eq!(text(value, DayZero::December30), expected);
        }
        assert_eq!(text(date(-18_199.0), DayZero::December31), "1850-03-04");
        assert_eq!(text(date(36_223.0), DayZero::December31), "1999-03-04");
    }
}
