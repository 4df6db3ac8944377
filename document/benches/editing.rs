//! Times what an editor does between two frames, on a generated ontology of many classes:
//! `cargo bench -p otus-document --bench editing [CLASSES]`.

use std::hint::black_box;
use std::time::Instant;

use otus_document::Project;
use otus_document::manchester::{Grammar, Parser, Renderer};
use otus_document::model::{Entity, EntityKind, iri};
use otus_document::refactor::{self, IriPolicy};

const NAMESPACE: &str = "http://purl.obolibrary.org/obo/";
const ROUNDS: usize = 200;

fn ontology(classes: usize) -> String {
    let stanza = |number: usize| {
        let (parent, whole) = (number / 8, number / 3);
        format!(
            "\n[Term]\nid: X:{number:07}\nname: part {number} of it\nis_a: X:{parent:07}\nrelationship: part_of X:{whole:07}\n"
        )
    };
    "ontology: x\n".to_owned() + &(0..classes).map(stanza).collect::<String>()
}

fn report(name: &str, mut step: impl FnMut(usize)) {
    let time = |round| {
        let start = Instant::now();
        step(round);
        start.elapsed().as_secs_f64() * 1000.0
    };
    let mut times: Vec<f64> = (0..ROUNDS).map(time).collect();
    times.sort_by(f64::total_cmp);
    println!(
        "{name:<24}median {:7.3} ms   worst {:7.3} ms",
        times[ROUNDS / 2],
        times[ROUNDS - 1]
    );
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let classes = std::env::args()
        .find_map(|it| it.parse().ok())
        .unwrap_or(500_000);
    let (text, start) = (ontology(classes), Instant::now());
    let mut project = Project::from_text("x.obo", &text)?;
    println!(
        "{} axioms open in {:.2?}",
        project.root().axiom_count(),
        start.elapsed()
    );

    let class = |round: usize| {
        Entity::new(
            EntityKind::Class,
            iri(&format!("{NAMESPACE}X_{:07}", round * 7919 % classes)),
        )
    };
    let numbered = IriPolicy::numbered("X_", 7).in_namespace(NAMESPACE);
    let mut edit = |name, make: &dyn Fn(&Project, usize) -> Option<otus_document::Edit>| {
        report(name, |round| {
            assert!(
                make(&project, round)
                    .and_then(|edit| project.apply(edit))
                    .is_some()
            )
        });
        report("  undo", |_| assert!(project.undo().is_some()));
    };
    edit("add a numbered class", &|it, round| {
        Some(
            refactor::create(
                it,
                &numbered,
                EntityKind::Class,
                &format!("new {round}"),
                Some(&class(round)),
            )
            .ok()?
            .0,
        )
    });
    edit("change a label", &|it, round| {
        Some(refactor::rename(it, &class(round), "other").ok()?.0)
    });
    edit("change an IRI", &|it, round| {
        refactor::change_iri(it, &class(round).iri, &format!("urn:x{round}")).ok()
    });
    edit("delete a class", &|it, round| {
        refactor::delete(it, &[class(round)]).ok()
    });

    let (parser, renderer) = (Parser::new(project.names()), Renderer::new(project.names()));
    let typed = "'part 12 of it' SubClassOf 'part 3 of it' and part_of some 'part 45 of it'";
    report("a keystroke", |round| {
        let text = &typed[..round % typed.len()];
        black_box((
            parser.check(Grammar::Axiom, text).is_ok(),
            parser.highlight(text),
        ));
        black_box(parser.complete(Grammar::Axiom, text, text.len(), 50));
    });
    report("show a class", |round| {
        for (_, axiom) in project.axioms_mentioning(&class(round).iri) {
            black_box(renderer.axiom(&axiom.component));
        }
    });
    Ok(())
}
