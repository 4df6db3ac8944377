use super::{Builtin, NAMESPACE};
use crate::datatypes::tests::value;

/// Each line is `name | argument | …`. The built-in must find an argument that starts with `?`
/// from the others, and then hold of them all. After `not`, it must be false.
#[track_caller]
fn check(lines: &str) {
    for line in lines.lines().map(str::trim) {
        let mut words = line.trim_start_matches("not ").split(" | ");
        let builtin = Builtin::named(&format!("{NAMESPACE}{}", words.next().unwrap())).unwrap();
        let tuple: Vec<_> = words
            .clone()
            .map(|word| value(word.trim_start_matches('?')))
            .collect();
        let hidden = words
            .zip(&tuple)
            .map(|(word, v)| (!word.starts_with('?')).then(|| v.clone()));
        let expected = if line.starts_with("not ") {
            vec![]
        } else {
            vec![tuple.clone()]
        };
        for arguments in [
            hidden.collect::<Vec<_>>(),
            tuple.iter().cloned().map(Some).collect(),
        ] {
            assert!(
                builtin.can_run(&arguments.iter().map(Option::is_some).collect::<Vec<_>>()),
                "{line}"
            );
            assert_eq!(builtin.run(&arguments), expected, "{line}");
        }
    }
}

#[test]
fn comparisons_cross_numeric_types_and_time_zones() {
    check(
        "equal | 2 | 2^^double
         equal | 0.1^^decimal | 0.1^^float
         equal | a | ?a
         equal | ?a | a
         not equal | NaN^^double | NaN^^double
         notEqual | 2 | two
         lessThan | 9 | 10.5^^float
         lessThan | Zebra | ant
         not lessThan | 1 | a
         greaterThanOrEqual | 2000-01-01T01:00:00+01:00^^dateTime | 2000-01-01T00:00:00Z^^dateTime
         not greaterThan | 2000-01-01T01:00:00^^dateTime | 2000-01-01T00:00:00Z^^dateTime
         lessThanOrEqual | P1M^^duration | P32D^^duration
         booleanNot | true^^boolean | ?false^^boolean",
    );
}

#[test]
fn arithmetic_is_exact_until_an_operand_floats() {
    check(
        "add | ?0.6^^decimal | 0.1^^decimal | 0.2^^decimal | 0.3^^decimal
         add | ?9223372036854775808^^integer | 9223372036854775807 | 1
         add | ?3^^double | 1 | 2^^double
         add | 3 | 1 | 2^^double
         not add | ?3 | 1 | two
         subtract | ?-0.5^^float | 1 | 1.5^^float
         multiply | ?480 | 40 | 12
         divide | ?3.5^^decimal | 7 | 2
         divide | ?0.666666666666666667^^decimal | 2 | 3
         divide | ?INF^^double | 1^^double | 0
         not divide | ?0 | 1 | 0
         integerDivide | ?-3 | -7 | 2
         mod | ?-1 | -7 | 2
         not mod | ?0 | 1 | 0
         pow | ?0.125^^decimal | 2 | -3
         pow | ?3^^double | 9 | 0.5^^decimal
         pow | ?INF^^double | 2 | 2000000000
         not pow | ?0 | 0 | -1
         unaryMinus | ?-0^^float | 0^^float
         abs | ?2 | -2
         ceiling | ?-1 | -1.5^^decimal
         floor | ?-2 | -1.5^^decimal
         round | ?-2 | -2.5^^decimal
         round | ?3^^double | 2.5^^double
         roundHalfToEven | ?2 | 2.5^^decimal
         roundHalfToEven | ?0.14^^decimal | 0.135^^decimal | 2
         cos | ?1^^double | 0",
    );
}

#[test]
fn strings_follow_xpath() {
    check(
        r"stringConcat | ?No7a | No | 7 | a@en
          stringLength | ?2 | é😀
          substring | ?tu | Otus | 2 | 2
          substring | ?us | Otus | 3
          substringBefore | ?a | a-b-c | -
          substringAfter | ?b-c | a-b-c | -
          normalizeSpace | ?a b |  a   b
          upperCase | ?OTUS | Otus
          translate | ?BAr | bar- | ab- | AB
          containsIgnoreCase | Otus | TU
          not startsWith | Otus | t
          matches | Otus | ^o\p{Ll} | i
          not matches | Otus | ^t
          replace | ?b$ax | ab | (a)(b) | $2\$$1x
          tokenize | b | a, b,c | ,\s*",
    );
    let tokenize = Builtin::named(&format!("{NAMESPACE}tokenize")).unwrap();
    let tuples = tokenize.run(&[None, Some(value("b a b")), Some(value(" "))]);
    assert_eq!(
        tuples
            .iter()
            .map(|tuple| tuple[0].clone())
            .collect::<Vec<_>>(),
        ["a", "b"].map(value)
    );
}

#[test]
fn dates_are_built_taken_apart_and_moved() {
    check(
        "date | ?2024-02-29^^date | 2024 | 2 | 29
         date | 2024-02-29+01:00^^date | ?2024 | ?2 | ?29
         not date | ?2023-03-01^^date | 2023 | 2 | 29
         not date | 2024-02-29^^date | ?2024 | 3 | ?29
         dateTime | 1969-07-20T20:17:40.5Z^^dateTime | ?1969 | 7 | ?20 | ?20 | ?17 | ?40.5^^decimal | ?Z
         time | ?09:05:00-03:30^^time | 9 | 5 | 0 | -03:30
         yearMonthDuration | -P14M^^duration | ?-1 | ?-2
         dayTimeDuration | ?P1DT1H^^duration | 0 | 25 | 0 | 0
         addYearMonthDurations | ?P2Y^^duration | P1Y6M^^duration | P6M^^duration
         multiplyDayTimeDuration | ?PT90M^^duration | PT1H^^duration | 1.5^^double
         divideDayTimeDuration | ?24 | P1D^^duration | PT1H^^duration
         subtractDates | ?P366D^^duration | 2001-01-01^^date | 2000-01-01^^date
         addYearMonthDurationToDate | ?2024-02-29^^date | 2024-01-31^^date | P1M^^duration
         subtractDayTimeDurationFromDate | ?1999-12-31^^date | 2000-01-01^^date | PT1S^^duration
         addDayTimeDurationToTime | ?01:00:00^^time | 23:00:00^^time | PT2H^^duration
         not addDayTimeDurationToDate | ?2000-01-01^^date | 2000-01-01^^date | P9999999999999999999D^^duration
         subtractDateTimesYieldingYearMonthDuration | ?P17Y11M^^duration | 2018-05-09T00:00:00^^dateTime | 2000-05-10T00:00:00^^dateTime",
    );
}

#[test]
fn a_built_in_waits_for_its_inputs() {
    let can_run = |name: &str, bound: &[bool]| {
        Builtin::named(&format!("{NAMESPACE}{name}"))
            .unwrap()
            .can_run(bound)
    };
    assert!(!can_run("add", &[true, false, true]));
    assert!(!can_run("lessThan", &[false, true]));
    assert!(!can_run("equal", &[false, false]));
    assert!(!can_run("subtract", &[true, true]));
    assert!(!can_run("abs", &[]));
    assert!(Builtin::named(&format!("{NAMESPACE}listConcat")).is_none());
}
