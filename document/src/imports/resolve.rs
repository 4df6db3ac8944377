//! Decides which file an import means.
//!
//! Invariant: neither the importer nor a copy of it is ever taken for an ontology of another name.
//! The real import would then be missing without any warning.

use super::locate::{Directions, ImportLocator};
use super::neighbours::is_same_name;
use super::{Member, MissingImport};
use crate::model::Iri;
use crate::source::{ReadError, Source};

/// The file of an import.
pub(super) enum Found {
    /// The member at this position.
    Open(usize),
    New(Member),
}

/// Looks for the import `iri` of the member `importer`.
pub(super) fn find(
    members: &[Member],
    iri: &Iri,
    importer: usize,
    locator: &mut ImportLocator,
) -> Result<Found, Box<MissingImport>> {
    let own = &members[importer];
    let others = || (members.iter().enumerate()).filter(|(position, _)| *position != importer);
    let is_named = |member: &Member| member.names().any(|name| name == &**iri);
    if let Some((position, _)) = others().find(|(_, member)| is_named(member)) {
        return Ok(Found::Open(position));
    }
    let Directions {
        files,
        pinned,
        mut error,
    } = locator.directions(iri, own.identity.as_deref());
    let missing = |error| {
        Box::new(MissingImport {
            iri: iri.clone(),
            error,
            pinned: pinned.clone(),
        })
    };
    let position_of = |path: &std::path::Path| {
        let identity = path.canonicalize().ok();
        (members.iter()).position(|it| identity.is_some() && it.identity == identity)
    };
    for path in files {
        let fault = match position_of(&path) {
            Some(position) if position != importer => return Ok(Found::Open(position)),
            Some(_) => ReadError::whole(&path, "this is the file that imports it"),
            None => match Source::read(&path) {
                Ok(source) => return Ok(Found::New(Member::new(source))),
                // The file is the one that is meant, so no other may quietly take its place.
                Err(fault) if path.exists() => return Err(missing(Some(fault))),
                Err(fault) => fault,
            },
        };
        error.get_or_insert(fault);
    }
    // An import of the ontology's very own IRI is the shortest cycle, and adds nothing.
    if is_named(own) && pinned.is_none() {
        return Ok(Found::Open(importer));
    }

    let fit = |member: &Member| fit(member, own, iri, pinned.as_deref());
    let mut likely = locator.likely_neighbours(pinned.as_deref().unwrap_or(iri));
    if pinned.is_some() {
        likely.extend(locator.likely_neighbours(iri));
    }
    let mut near_miss = None;
    for path in likely.iter().filter(|it| position_of(it).is_none()) {
        let Ok(member) = Source::read(path).map(Member::new) else {
            continue;
        };
        match fit(&member) {
            Some(Fit::Exact) => return Ok(Found::New(member)),
            Some(Fit::Near) => near_miss = near_miss.or(Some(Found::New(member))),
            None => {}
        }
    }
    let open = others().find(|(_, member)| fit(member).is_some());
    (near_miss.or(open.map(|(position, _)| Found::Open(position)))).ok_or_else(|| missing(error))
}

/// How well an ontology's name goes with an import.
enum Fit {
    Exact,
    /// The name is spelt a little differently, or the version is not known.
    Near,
}

fn fit(member: &Member, importer: &Member, iri: &str, pinned: Option<&str>) -> Option<Fit> {
    let wanted = pinned.unwrap_or(iri);
    if member.names().any(|name| name == wanted) {
        return Some(Fit::Exact);
    }
    let is_near = |iri| member.names().any(|name| is_same_name(name, iri));
    let may_be_pinned_version = member.version.is_none() && is_near(iri);
    let is_copy = member.name == importer.name;
    (!is_copy && (is_near(wanted) || may_be_pinned_version)).then_some(Fit::Near)
}
