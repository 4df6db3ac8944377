//! Literals are written `text^^localName`, `text@tag` or `text`, and restrictions
//! `localName facet literal; facet literal`.

use horned_owl::model::{ArcStr, Build, FacetRestriction, Literal};
use horned_owl::vocab::Facet;

use super::datatype::{OWL, RDF, XSD};
use super::{LiteralError, Value, ValueSet, assignable};

const INFINITE: u64 = u64::MAX;

fn iri(name: &str) -> String {
    match name {
        "real" | "rational" => format!("{OWL}{name}"),
        "PlainLiteral" | "XMLLiteral" | "langString" => format!("{RDF}{name}"),
        _ => format!("{XSD}{name}"),
    }
}

fn literal(text: &str) -> Literal<ArcStr> {
    let typed = |text: &str, name| Literal::Datatype {
        literal: text.into(),
        datatype_iri: Build::new_arc().iri(iri(name)),
    };
    match (text.split_once("^^"), text.split_once('@')) {
        (Some((text, name)), _) => typed(text, name),
        (_, Some((text, tag))) => Literal::Language {
            literal: text.into(),
            lang: tag.into(),
        },
        _ if text.parse::<i64>().is_ok() => typed(text, "integer"),
        _ => Literal::Simple {
            literal: text.into(),
        },
    }
}

pub(crate) fn value(text: &str) -> Value {
    Value::of(&literal(text)).unwrap()
}

fn restriction(text: &str) -> Result<ValueSet, String> {
    let (name, facets) = text.split_once(' ').unwrap_or((text, ""));
    let facets = facets.split_terminator("; ").map(|facet| {
        let (symbol, bound) = facet.split_once(' ').unwrap();
        let f = match symbol {
            ">=" => Facet::MinInclusive,
            ">" => Facet::MinExclusive,
            "<=" => Facet::MaxInclusive,
            "<" => Facet::MaxExclusive,
            "length" => Facet::Length,
            "minLength" => Facet::MinLength,
            "maxLength" => Facet::MaxLength,
            "pattern" => Facet::Pattern,
            _ => Facet::LangRange,
        };
        FacetRestriction {
            f,
            l: literal(bound),
        }
    });
    ValueSet::of_restriction(&iri(name), &facets.collect::<Vec<_>>())
}

fn set(text: &str) -> ValueSet {
    restriction(text).unwrap()
}

fn without(kept: &str, removed: &str) -> ValueSet {
    set(kept).intersection(&set(removed).complement())
}

/// The count is right, and the listing agrees with it and with `contains`.
#[track_caller]
fn check_count(set: &ValueSet, expected: u64) {
    assert_eq!(set.count_up_to(INFINITE), expected, "{set:?}");
    let values = set.values_up_to(2000);
    assert_eq!(
        ValueSet::of_values(values.clone()).count_up_to(INFINITE),
        expected.min(2000)
    );
    for value in values {
        assert!(set.contains(&value), "{value:?}");
        assert_eq!(Value::of(&value.to_literal()), Ok(value));
    }
}

#[track_caller]
fn check_members(text: &str, inside: &[&str], outside: &[&str]) {
    let set = set(text);
    for (members, expected) in [(inside, true), (outside, false)] {
        for member in members {
            assert_eq!(set.contains(&value(member)), expected, "{member} in {text}");
            assert_eq!(set.complement().contains(&value(member)), !expected);
        }
    }
}

#[test]
fn spellings_of_one_value_are_equal() {
    for (a, b) in [
        ("2", " +02.00 ^^decimal"),
        ("-0^^byte", "0/7^^rational"),
        (".5^^decimal", "2/4^^rational"),
        ("1^^boolean", "true^^boolean"),
        ("1e0^^float", "1.00000001^^float"),
        ("NaN^^double", "NaN^^double"),
        ("1e999^^double", "INF^^double"),
        ("a", "a^^NCName"),
        ("a", "a@^^PlainLiteral"),
        ("a@EN-gb", "a@en-GB^^PlainLiteral"),
        ("0fb7^^hexBinary", "0FB7^^hexBinary"),
        ("T3R1 cw==^^base64Binary", "T3R1cw==^^base64Binary"),
        (
            "1999-12-31T24:00:00Z^^dateTime",
            "2000-01-01T00:00:00.0-00:00^^dateTimeStamp",
        ),
        ("24:00:00^^time", "00:00:00^^time"),
        ("P1Y1D^^duration", "P12MT24H^^duration"),
        (
            "<a y='&#49;' xmlns:u='u' x=\"\"/>^^XMLLiteral",
            "<a x='' y='1'></a>^^XMLLiteral",
        ),
    ] {
        assert_eq!(value(a), value(b));
        assert_eq!(Value::of(&value(a).to_literal()), Ok(value(b)));
    }
}

#[test]
fn values_that_look_alike_differ() {
    for (a, b) in [
        ("2", "2^^double"),
        ("2^^float", "2^^double"),
        ("0^^float", "-0^^float"),
        ("1/3^^rational", "0.33333333333333333333333333^^decimal"),
        ("a", "a^^anyURI"),
        ("a", "a@en"),
        ("^^hexBinary", "^^base64Binary"),
        (
            "2000-01-01T01:00:00+01:00^^dateTime",
            "2000-01-01T00:00:00Z^^dateTime",
        ),
        ("2000^^gYear", "2000-01^^gYearMonth"),
        ("P1M^^duration", "P30D^^duration"),
        ("<a/> ^^XMLLiteral", "<a/>^^XMLLiteral"),
    ] {
        assert_ne!(value(a), value(b));
    }
}

#[test]
fn ill_formed_literals_are_named() {
    let texts = "1.0^^integer 128^^byte 0^^positiveInteger 1_0^^integer .^^decimal 1e3^^decimal \
        1/0^^rational 1^^real inf^^float yes^^boolean F^^hexBinary A^^base64Binary 1a^^Name a@en_GB \
        1900-02-29^^date 2000-1-1^^date 99^^gYear 2000-01-01T00:00:00^^dateTimeStamp 24:00:01^^time \
        00:00:001^^time 00:00:00+14:01^^time 2000-é1^^gYearMonth 99999999999999999^^gYear \
        P^^duration P1DT^^duration P1M1Y^^duration P1.5D^^duration P1M^^dayTimeDuration \
        <a>^^XMLLiteral </a>^^XMLLiteral <u:a/>^^XMLLiteral";
    for text in texts.split_whitespace() {
        let Err(LiteralError::IllFormed(cause)) = Value::of(&literal(text)) else {
            panic!("{text} was read");
        };
        assert!(cause.contains(literal(text).literal()), "{cause}");
    }
    assert_eq!(
        Value::of(&literal("a^^mine")),
        Err(LiteralError::UnknownDatatype)
    );
}

#[test]
fn sets_are_counted_and_listed() {
    for (text, count) in [
        ("boolean", 2),
        ("byte", 256),
        ("unsignedInt", 1 << 32),
        ("integer > 0.5^^decimal; < 3", 2),
        ("integer < 3", INFINITE),
        ("decimal >= 1/3^^rational; <= 1/3^^rational", 0),
        ("rational >= 1/3^^rational; <= 1/3^^rational", 1),
        ("real >= 1; <= 1", 1),
        ("decimal > 0; < 0.0001^^decimal", INFINITE),
        ("float", (1 << 32) - (1 << 24) + 3),
        ("float >= 0^^float; <= -0^^float", 2),
        ("float > 0^^float; < 1.4e-45^^float", 0),
        ("double >= INF^^double", 1),
        ("double <= NaN^^double", 0),
        ("hexBinary maxLength 1", 257),
        ("base64Binary minLength 9", INFINITE),
        ("string length 0", 1),
        ("anyURI length 1", 1_112_061),
        ("string pattern NO[0-9]{2}", 100),
        ("string pattern (ab)*; maxLength 7", 4),
        ("string pattern [a-e-[bd]]|x?", 5),
        ("string pattern a*b*; length 9", 10),
        ("string pattern (aa)*; length 2000000001", 0),
        ("token pattern [a ]*; length 3", 2),
        ("language pattern [0-9].*", 0),
        ("PlainLiteral length 0; langRange en", INFINITE),
        ("PlainLiteral langRange en; langRange de", 0),
        ("XMLLiteral", INFINITE),
        (
            "dateTime >= 2000-01-01T00:00:00^^dateTime; <= 2000-01-01T00:00:00^^dateTime",
            1,
        ),
        (
            "dateTime >= 2000-01-01T00:00:00Z^^dateTime; <= 2000-01-01T01:00:00+01:00^^dateTime",
            1681,
        ),
        ("time >= 00:00:00Z^^time; <= 00:00:00Z^^time", 841),
        ("time > 23:59:59^^time", INFINITE),
        ("date >= 2000-01-01Z^^date; <= 2000-01-01Z^^date", 1),
        ("gYear >= 1999^^gYear; <= 2001^^gYear", 3 + 1681),
        ("gYearMonth > 1999-12^^gYearMonth; < 2000-01^^gYearMonth", 0),
        ("yearMonthDuration >= -P1Y^^duration; < P60D^^duration", 14),
        ("duration >= P1M^^duration; <= P1M^^duration", 1),
        ("dayTimeDuration > P1M^^duration; < P31D^^duration", 0),
    ] {
        check_count(&set(text), count);
    }
}

#[test]
fn complements_and_enumerations_are_exact() {
    check_count(&without("byte", "unsignedInt"), 128);
    check_count(&without("rational > 0; < 1", "decimal"), INFINITE);
    check_count(&without("NCName", "Name"), 0);
    check_count(
        &without("string", "string maxLength 2147483647; minLength 1")
            .intersection(&set("string maxLength 9")),
        1,
    );
    check_count(
        &without("PlainLiteral langRange en-GB", "PlainLiteral langRange en"),
        0,
    );
    check_count(
        &without("PlainLiteral", "PlainLiteral langRange *").intersection(&set("langString")),
        0,
    );
    check_count(
        &set("float < 1")
            .union(&set("float >= 1"))
            .complement()
            .intersection(&set("float")),
        1,
    );
    assert_eq!(without("real > 0; < 1", "rational").count_up_to(9), 9);
    assert!(ValueSet::all().complement().is_empty());

    let listed = ValueSet::of_values(["1", "2.0^^decimal", "2", "a"].map(value));
    let rest = set("integer >= 1; <= 3").intersection(&listed.complement());
    assert_eq!(rest.single(), Some(value("3")));
    check_count(&rest.union(&listed), 4);
}

#[test]
fn facets_admit_the_right_values() {
    check_members(
        "double >= 5",
        &["5^^double", "INF^^double"],
        &["5", "NaN^^double"],
    );
    check_members("float <= 0.1^^decimal", &["0.1^^float"], &["0.11^^float"]);
    check_members("integer < 1.5E1^^double", &["14"], &["15"]);
    check_members(
        "dateTime >= 2000-01-01T00:00:00Z^^dateTime",
        &[
            "2000-01-01T14:00:01^^dateTime",
            "1999-12-31T23:00:00-01:00^^dateTime",
        ],
        &["2000-01-01T14:00:00^^dateTime", "2001-01-01^^date"],
    );
    check_members(
        "date < -0001-03-01^^date",
        &["-0004-02-29^^date"],
        &["0000-01-01^^date"],
    );
    check_members(
        "duration >= P1M^^duration",
        &["P1M^^duration", "P32D^^duration", "P900Y^^duration"],
        &["P31D^^duration", "-P2M^^duration"],
    );
    check_members(
        "PlainLiteral langRange de-*-DE",
        &["a@de-DE", "a@de-Latn-DE-1996"],
        &["a", "a@de", "a@de-x-DE"],
    );
    check_members("string length 2", &["é😀"], &["abc", "ab@en"]);
    check_members(
        r"string pattern ^\d\p{Lu}[\w\-+-/]$",
        &["^٣É-$", "^1A,$"],
        &["1Aa", "^1A_$"],
    );
    check_members(
        r"string pattern \p{IsBasicLatin}[^\s-[a]][a-c-e&&]",
        &["~b-", "ab&"],
        &["éba", "aaa", "abd"],
    );
}

#[test]
fn meaningless_restrictions_say_why() {
    for (text, cause) in [
        ("integer length 1", "xsd:integer has no facet length"),
        ("string > 1", "xsd:string has no facet minExclusive"),
        ("string length -1", "not a length"),
        ("date > soon", "1999-12-31"),
        ("string pattern (a", "unclosed group"),
        ("string pattern [ab]*a[ab]{30}", "more than 20,000 states"),
        ("string pattern (a{9999}){9999}", "more than 20,000 states"),
        ("mine > 1", "not a built-in datatype"),
    ] {
        let error = restriction(text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn millions_of_values_are_shared_out_without_listing_them() {
    let check = |last: u64, needs: [u64; 3], different: &[(usize, usize)]| {
        let values = set(&format!("integer >= 1; <= {last}"));
        assignable(&needs.map(|need| (&values, need)), different, &|| true).unwrap()
    };
    let million = [1_000_000; 3];
    assert!(check(3_000_000, million, &[(0, 1), (1, 2), (0, 2)]));
    assert!(!check(2_999_999, million, &[(0, 1), (1, 2), (0, 2)]));
    assert!(check(2_000_000, million, &[(0, 1), (1, 2)]));
    assert!(!check(1_999_999, million, &[(0, 1), (1, 2)]));
    assert_eq!(
        assignable(&[(&set("boolean"), 2); 2], &[(0, 1)], &|| false),
        None
    );
}

#[test]
fn assignment_agrees_with_trying_every_choice() {
    fn by_trial(sets: &[(u32, u64)], different: &[(usize, usize)], chosen: &mut Vec<u32>) -> bool {
        let variable = chosen.len();
        let Some(&(set, need)) = sets.get(variable) else {
            return true;
        };
        let rivals = different.iter().filter(|pair| pair.1 == variable);
        let free = rivals.fold(set, |free, pair| free & !chosen[pair.0]);
        (0..32u32)
            .filter(|c| c & !free == 0 && u64::from(c.count_ones()) == need)
            .any(|choice| {
                chosen.push(choice);
                let found = by_trial(sets, different, chosen);
                chosen.pop();
                found
            })
    }

    let mut random = fastrand::Rng::with_seed(1);
    let mut solvable = 0;
    for _ in 0..3000 {
        let count = random.usize(2..8);
        let masks: Vec<_> = (0..count)
            .map(|_| {
                (
                    random.u32(..32) | random.u32(..32),
                    random.u64(..5).div_ceil(2),
                )
            })
            .collect();
        let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
        let different: Vec<_> = pairs.filter(|_| random.bool()).collect();
        let values = |mask: u32| {
            (0..5)
                .filter(move |bit| mask >> bit & 1 == 1)
                .map(|bit| value(&bit.to_string()))
        };
        let sets: Vec<_> = masks
            .iter()
            .map(|&(mask, _)| ValueSet::of_values(values(mask)))
            .collect();
        let variables: Vec<_> = sets
            .iter()
            .zip(&masks)
            .map(|(set, mask)| (set, mask.1))
            .collect();
        let expected = by_trial(&masks, &different, &mut Vec::new());
        assert_eq!(
            assignable(&variables, &different, &|| true),
            Some(expected),
            "{masks:?} {different:?}"
        );
        solvable += usize::from(expected);
    }
    assert!((100..2900).contains(&solvable), "{solvable}");
}
