//! The session as a front end uses it, without a window.

use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use otus_document::model::{Entity, EntityKind, iri};
use otus_document::source::{SaveError, Syntax};
use otus_document::{Closure, NameStyle, OntologyId, Project};
use otus_reasoner::Control;
use otus_workspace::batch::BatchSession;
use otus_workspace::edits::{self, delete};
use otus_workspace::files::export::Export;
use otus_workspace::files::saving::{self, Consent, Tolerance};
use otus_workspace::live::{LastStep, LiveSession};
use otus_workspace::memo::Derived;
use otus_workspace::query::entity::Inferences;
use otus_workspace::search::{Scan, Target};
use otus_workspace::session::{Mutation, Session, Settings};
use otus_workspace::tasks::Workers;

const PETS: &str = "Prefix(:=<urn:x#>) Ontology(<urn:x>
Declaration(Class(:Cat)) Declaration(Class(:Pet)) Declaration(Class(:Animal))
SubClassOf(:Cat :Pet)
SubClassOf(:Pet :Animal)
DisjointClasses(:Pet :Wolf)
AnnotationAssertion(rdfs:label :Cat \"tomcat\"@en)
)";

fn pets() -> Session {
    Project::from_text("pets.ofn", PETS).unwrap().into()
}

fn read(folder: &Path, name: &str, text: &str) -> Session {
    std::fs::write(folder.join(name), text).unwrap();
    Closure::open(folder.join(name)).unwrap().into()
}

fn class(name: &str) -> Entity {
    Entity::new(EntityKind::Class, iri(&format!("urn:x#{name}")))
}

fn adding(session: &Session, text: &str) -> Mutation {
    let axiom = session.with_parser(|it| it.axiom(text)).unwrap();
    Mutation::Apply(edits::add(session, vec![axiom.component]))
}

/// A live session, and the calls of its workers to wake up.
struct Owner(LiveSession, Receiver<()>);

impl Owner {
    fn of(session: Session) -> Self {
        let (wake, woken) = channel();
        let workers = Workers::new(move || _ = wake.send(()));
        let mut owner = Self(
            LiveSession::new(session, Settings::default(), workers),
            woken,
        );
        owner.0.classify();
        owner.settle();
        owner
    }

    /// Looks at the session only when it is woken, as an idle window does.
    fn wait(&mut self, mut is_done: impl FnMut(&LiveSession) -> bool) {
        self.0.poll();
        while !is_done(&self.0) {
            self.1.recv_timeout(Duration::from_secs(60)).unwrap();
            self.0.poll();
        }
    }

    fn settle(&mut self) {
        self.wait(|it| it.reasoning().is_current() && it.reasoning().is_complete());
    }

    fn mutate(&mut self, mutation: Mutation) {
        self.0.mutate(mutation).unwrap();
        self.settle();
    }
}

#[test]
fn the_revision_advances_with_each_change_and_with_nothing_else() {
    let mut session = pets();
    let first = session.revision();
    assert!(session.mutate(Mutation::Undo).is_none());
    assert!(
        session
            .mutate(adding(&session, "Pet SubClassOf Animal"))
            .is_none()
    );
    assert_eq!(session.revision(), first);
    session
        .mutate(adding(&session, "Wolf SubClassOf Animal"))
        .unwrap();
    let second = session.revision();
    session.mutate(Mutation::Undo).unwrap();
    assert!(first != second && ![first, second].contains(&session.revision()));
}

#[test]
fn files_that_were_only_read_show_their_edits_too() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = read(folder.path(), "pets.ofn", PETS);
    let count = session.axioms().count();
    assert_eq!(session.name(&class("Cat")), "tomcat");
    session.mutate(adding(&session, "Class: Dog")).unwrap();
    assert!(session.names().contains(&class("Dog")));
    assert_eq!(session.axioms().count(), count + 1);
}

#[test]
fn an_edit_reaches_the_reasoner_which_wakes_its_owner() {
    let mut owner = Owner::of(pets());
    owner.mutate(adding(&owner.0, "Cat SubClassOf Wolf"));
    assert!(owner.0.is_unsatisfiable(&class("Cat")) && owner.0.last_step() == LastStep::Made);
    let effects = owner
        .0
        .reasoning()
        .results()
        .unwrap()
        .effects
        .clone()
        .unwrap();
    assert_eq!(
        effects.broken,
        [owner.0.outline().registry.id(&class("Cat")).unwrap()]
    );
    owner.mutate(Mutation::Undo);
    assert!(!owner.0.is_unsatisfiable(&class("Cat")) && owner.0.last_step() == LastStep::Other);
}

#[test]
fn a_derived_value_is_made_again_only_when_its_basis_changes() {
    let (mut owner, mut made) = (Owner::of(pets()), 0);
    let mut name = Derived::default();
    let mut look = |session: &LiveSession| {
        let make = || {
            made += 1;
            session.name(&class("Cat")).into_owned()
        };
        name.derive(session.on_axioms(), (), make).clone()
    };
    assert_eq!(look(&owner.0), "tomcat");
    owner.0.classify();
    owner.settle();
    assert_eq!(look(&owner.0), "tomcat");
    owner.0.configure(Settings {
        name_style: NameStyle::ShortName,
        ..Settings::default()
    });
    assert_eq!(look(&owner.0), "Cat");
    assert_eq!(made, 2);
}

#[test]
fn an_entitys_inferred_rows_leave_out_what_is_asserted() {
    let (mut owner, mut inferences) = (Owner::of(pets()), Inferences::default());
    let (cat, unanswered) = (class("Cat"), inferences.revision());
    owner.wait(|session| {
        inferences.follow(session, &cat);
        inferences.revision() != unanswered
    });
    let rows = inferences.rows(&owner.0, &cat).into_iter();
    let rows: Vec<_> = rows
        .map(|it| owner.0.manchester().axiom(&it.0.component).to_string())
        .collect();
    assert_eq!(rows, ["tomcat DisjointWith Wolf"]);
}

#[test]
fn a_search_ranks_names_before_commands() {
    let owner = Owner::of(pets());
    let mut scan = Scan::new(
        "tom",
        Some(&owner.0),
        [(1, "Tomorrow"), (2, "Save")].into_iter(),
    );
    while !scan.is_done() {
        scan.advance(Some(&owner.0), true);
    }
    let hits: Vec<_> = scan.hits().iter().map(|it| it.target.clone()).collect();
    assert!(hits[..2] == [Target::Entity(class("Cat")), Target::Command(1)]);
}

#[test]
fn those_below_a_deleted_class_move_up() {
    let mut owner = Owner::of(pets());
    let (deletion, below) =
        delete::keeping_descendants(&owner.0, owner.0.outline(), &[class("Pet")]).unwrap();
    assert_eq!(below, [class("Cat")]);
    owner.mutate(Mutation::Apply(deletion.edit));
    assert_eq!(owner.0.parent_name(&class("Cat")), "Animal");
}

#[test]
fn both_kinds_of_session_and_an_export_tell_of_the_same_gap() {
    let folder = tempfile::tempdir().unwrap();
    let open = || {
        read(
            folder.path(),
            "pets.ofn",
            &PETS.replace("<urn:x>", "<urn:x> Import(<urn:gone>)"),
        )
    };
    let mut batch = BatchSession::new(open(), Control::new());
    assert!(batch.classify().is_some() && batch.has_gap());
    assert!(matches!(&batch.shortcomings()[..], [only] if only.contains("urn:gone")));

    let Owner(live, _) = Owner::of(open());
    assert_eq!(live.gap_in_reasoning().unwrap(), "1 import missing");
    let export = |name: &str| {
        Export::of_inferences(&live)
            .unwrap()
            .to(folder.path().join(name), &live)()
    };
    assert!(export("inferred.ttl").unwrap().contains("1 import missing"));
    assert!(
        export("pets.ofn")
            .unwrap_err()
            .contains("would replace the ontology")
    );
    assert!(
        export("inferred.txt")
            .unwrap_err()
            .contains("names no syntax")
    );
}

#[test]
fn a_save_keeps_the_syntax_of_its_extension_and_spares_the_imports() {
    let folder = tempfile::tempdir().unwrap();
    read(folder.path(), "other.owl", "Ontology(<urn:other>)");
    let session = read(
        folder.path(),
        "pets.owl",
        "Ontology(<urn:x> Import(<urn:other>))",
    );
    let plan = |name| saving::plan(&session, OntologyId::ROOT, &folder.path().join(name));
    assert_eq!(plan("copy.owl"), Ok(Syntax::Functional));
    assert_eq!(plan("copy.ttl"), Ok(Syntax::Turtle));
    assert!(plan("copy.txt").unwrap_err().contains("names no syntax"));
    assert!(plan("other.owl").unwrap_err().contains("an import"));
}

#[test]
fn a_save_loses_only_what_the_user_has_agreed_to() {
    let folder = tempfile::tempdir().unwrap();
    let turtle = "<urn:x#A> a <http://www.w3.org/2002/07/owl#Class> .
        [] <http://www.w3.org/2002/07/owl#onProperty> <urn:x#r> .";
    let session = read(folder.path(), "stray.ttl", turtle);
    let snapshot = session.project().root().snapshot();
    let write = |name, syntax, to_lose, to_overwrite| {
        let consent = Consent {
            to_lose,
            to_overwrite,
        };
        saving::write(&snapshot, &folder.path().join(name), syntax, consent).map(|it| it.1.len())
    };
    let refused = write("a.ofn", Syntax::Functional, Tolerance::Nothing, false);
    assert!(
        matches!(refused, Err(SaveError::Lossy { .. })) && !folder.path().join("a.ofn").exists()
    );
    assert_eq!(
        write("a.ofn", Syntax::Functional, Tolerance::AllButAxioms, false).unwrap(),
        1
    );

    std::fs::write(folder.path().join("stray.ttl"), "# Somebody else's work.").unwrap();
    let refused = write("stray.ttl", Syntax::Turtle, Tolerance::Anything, false);
    assert!(matches!(refused, Err(SaveError::ChangedOnDisk { .. })));
    assert_eq!(
        write("stray.ttl", Syntax::Turtle, Tolerance::Nothing, true).unwrap(),
        0
    );
}

#[test]
fn what_is_typed_in_any_section_is_listed_there() {
    use otus_document::manchester::Grammar;
    use otus_document::model::{Entity, EntityKind, iri};
    use otus_workspace::edits::sections::{Manner, sections};

    let text = "Prefix: : <urn:x#> Ontology: Class: A Class: B Class: C ObjectProperty: r ObjectProperty: s
        DataProperty: d DataProperty: e AnnotationProperty: p AnnotationProperty: q Individual: i Individual: j Datatype: T";
    let session =
        otus_workspace::Session::from(otus_document::Project::from_text("x.omn", text).unwrap());
    for (kind, name, other) in [
        (EntityKind::Class, "A", "B"),
        (EntityKind::ObjectProperty, "r", "s"),
        (EntityKind::DataProperty, "d", "e"),
        (EntityKind::AnnotationProperty, "p", "q"),
        (EntityKind::Individual, "i", "j"),
        (EntityKind::Datatype, "T", ""),
    ] {
        let entity = Entity::new(kind, iri(&format!("urn:x#{name}")));
        for section in sections(kind)
            .iter()
            .filter(|it| !matches!(it.manner, Manner::Facts(_)))
        {
            let typed = match section.grammar {
                Grammar::ClassExpressions => "B, r some C",
                Grammar::Individuals => "j",
                Grammar::DataRange => "xsd:integer[> 1]",
                Grammar::PropertyChain => "s o inverse s",
                Grammar::Properties => "r, d",
                Grammar::Axiom => "r some A SubClassOf B",
                _ => other,
            };
            let axioms = section.read(&session, &entity, typed).unwrap();
            let is_split = typed.contains(',')
                && ["Subclass of", "Domains", "Ranges", "Types"].contains(&section.title);
            assert_eq!(axioms.len(), 1 + usize::from(is_split), "{}", section.title);
            assert!(
                axioms.iter().all(|it| (section.holds)(it, &entity.iri)),
                "{}",
                section.title
            );
        }
    }
}
