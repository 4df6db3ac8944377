//! The project's own checks: SPARQL queries over the opened file, each of whose rows is a problem.

use std::cell::OnceCell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_document::model::{AnnotationValue, Prefixes, iri};
use otus_document::{Snapshot, interrupt};
use otus_reasoner::Control;
use oxrdf::Term;

use super::rulebook::ProjectQuery;
use super::{Checked, QualityGroup, QualityReport};
use crate::problems::{Message, Problem};
use crate::sparql::{self, Answer, Ontologies, Request, Rows, Store, Triples};

const MOST_ROWS: usize = 500_000;

/// Runs the queries until `control` stops them, which needs a deep stack. One that outlasts `patience`
/// is reported as broken, as are the faults in the project's files.
pub(crate) fn run_queries(
    checked: &Checked,
    root: &Snapshot,
    control: &Control,
    patience: Option<Duration>,
) -> QualityReport {
    let (rulebook, store) = (&checked.rulebook, OnceCell::new());
    let (mut faults, mut groups) = (rulebook.faults.clone(), Vec::new());
    for query in &rulebook.queries {
        let gather = || Store::gather(Ontologies::alone(root.axioms()), Triples::default());
        let answer = request(query).and_then(|request| {
            let (control, started) = (control.clone(), Instant::now());
            let must_stop = move || {
                control.check().is_err() || patience.is_some_and(|it| started.elapsed() > it)
            };
            let answer = interrupt::run(must_stop, || {
                sparql::run(&request, store.get_or_init(gather), MOST_ROWS)
            });
            let answer =
                answer.unwrap_or(Err("the query takes too much time or memory".to_owned()));
            answer.map_err(|cause| format!("{}: {cause}", query.path.display()))
        });
        match answer {
            Ok(Answer::Rows(rows)) => groups.push(group(checked, query, &rows)),
            Ok(Answer::Truth(_) | Answer::Change(_)) => {}
            // Whoever has set a limit on a batch hears of it from the control.
            Err(_) if patience.is_none() && control.check().is_err() => break,
            Err(cause) => faults.push(cause),
        }
    }
    [QualityGroup::broken(faults)]
        .into_iter()
        .chain(groups)
        .collect()
}

fn request(query: &ProjectQuery) -> Result<Request, String> {
    let path = query.path.display();
    match sparql::parse(&query.text, &Prefixes::standard()) {
        Ok(request) if request.is_select() => Ok(request),
        Ok(_) => Err(format!("{path}: a check must be a SELECT query")),
        Err(mistake) => Err(format!("{path}: {mistake}")),
    }
}

/// A row is about its `?entity`, or if the query has none, about its first IRI.
fn group(checked: &Checked, query: &ProjectQuery, rows: &Rows) -> Arc<QualityGroup> {
    let columns = rows.columns();
    let stated = columns.iter().position(|it| it == "entity");
    let problems = rows.rows.iter().filter_map(|row| {
        let values = Vec::from_iter(row.iter().map(|it| value(it.as_ref()?)));
        let first = || {
            values
                .iter()
                .position(|it| matches!(it, Some(AnnotationValue::IRI(_))))
        };
        let entity = match stated.or_else(first).and_then(|at| values[at].as_ref()) {
            Some(AnnotationValue::IRI(iri)) => Some(iri.clone()),
            _ => None,
        };
        if query.is_from_profile && !checked.rulebook.covers(entity.as_ref()) {
            return None;
        }
        let bound = columns
            .iter()
            .zip(values)
            .filter_map(|(name, value)| Some((format!("{name} {{}}"), value?)));
        let (parts, values): (Vec<_>, Vec<_>) = bound.unzip();
        let message = Message::Quoting(
            format!(
                "the query finds {}",
                match parts.is_empty() {
                    true => "something without a name".to_owned(),
                    false => parts.join(", "),
                }
            ),
            values,
            None,
        );
        let mut problem = Problem::new(query.code.clone(), query.severity, message);
        let is_changed = entity
            .as_ref()
            .is_some_and(|it| checked.changed_terms.contains(it));
        problem.place = checked.lines.place_of(problem.about(entity));
        Some((is_changed, Arc::new(problem)))
    });
    let mut problems = Vec::from_iter(problems);
    problems.sort_by_key(|(is_changed, _)| !is_changed);
    let heading = format!(
        "Found by {}",
        query.path.file_name().unwrap_or_default().display()
    );
    QualityGroup::new(
        (query.code.clone().into(), query.severity),
        heading.into(),
        problems.into_iter(),
    )
}

fn value(term: &Term) -> Option<AnnotationValue> {
    match term {
        Term::NamedNode(node) => Some(iri(node.as_str()).into()),
        Term::Literal(literal) => Some(sparql::to_owl(literal).into()),
        Term::BlankNode(_) => None,
    }
}
