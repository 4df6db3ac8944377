//! Downloads an import, when the user asks for that. Nothing else in Otus uses the network.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::point_import_at;
use crate::model::short_name;
use crate::source::{Source, Syntax, temporary_in};

const FOLDER: &str = "imports";
const MOST_BYTES: u64 = 2 << 30;
const PATIENCE: Duration = Duration::from_secs(30);
const LONGEST_DOWNLOAD: Duration = Duration::from_secs(30 * 60);
const ACCEPTED: &str = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.9, text/owl-functional;q=0.8, \
    text/owl-manchester;q=0.8, application/n-triples;q=0.7, application/ld+json;q=0.6, */*;q=0.1";

/// Why an import was not downloaded.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[error("<{}> cannot be fetched: {cause}", iri.escape_debug())]
pub struct FetchError {
    iri: String,
    cause: String,
}

/// Downloads the import `iri` of the file `ontology` into `imports/` beside it, and lists it in
/// the catalog there. What is no readable ontology is not kept, and no file is overwritten.
pub fn fetch(ontology: &Path, iri: &str) -> Result<PathBuf, FetchError> {
    let failed = |cause: &dyn ToString| FetchError {
        iri: iri.to_owned(),
        cause: cause.to_string(),
    };
    if !iri.starts_with("http://") && !iri.starts_with("https://") {
        return Err(failed(&"it is no http or https address"));
    }
    let bytes = download(iri).map_err(|error| failed(&error))?;
    let source =
        Source::from_bytes(bytes.clone(), short_name(iri)).map_err(|error| failed(&error))?;
    let file = store(
        &ontology.with_file_name(FOLDER),
        iri,
        source.syntax(),
        &bytes,
    )
    .map_err(|error| failed(&error))?;
    point_import_at(ontology, iri, &file).map_err(|error| failed(&error))?;
    Ok(file)
}

fn download(iri: &str) -> Result<Vec<u8>, ureq::Error> {
    // This fails only where the program has chosen its cryptography already.
    #[expect(
        deprecated,
        reason = "public files need no post-quantum secrecy, and ring builds everywhere"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = ureq::Agent::config_builder()
        .user_agent(concat!("otus/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(Some(PATIENCE))
        .timeout_recv_response(Some(PATIENCE))
        .timeout_per_read(Some(PATIENCE))
        .timeout_global(Some(LONGEST_DOWNLOAD));
    let address = iri.split('#').next().unwrap_or(iri);
    let mut response = config
        .build()
        .new_agent()
        .get(address)
        .header("Accept", ACCEPTED)
        .call()?;
    response
        .body_mut()
        .with_config()
        .limit(MOST_BYTES)
        .read_to_vec()
}

fn store(folder: &Path, iri: &str, syntax: Syntax, bytes: &[u8]) -> std::io::Result<PathBuf> {
    const LONGEST_NAME: usize = 80;
    let stem = short_name(iri)
        .split('.')
        .next()
        .unwrap_or_default()
        .chars()
        .take(LONGEST_NAME);
    let stem: String = stem
        .filter(|it| it.is_ascii_alphanumeric() || matches!(it, '-' | '_'))
        .collect();
    let stem = if stem.is_empty() { "import" } else { &stem };
    std::fs::create_dir_all(folder)?;
    let mut temporary = temporary_in(folder)?;
    temporary.write_all(bytes)?;
    temporary.as_file().sync_all()?;
    let numbered = |number: u32| {
        if number == 1 {
            stem.to_owned()
        } else {
            format!("{stem}-{number}")
        }
    };
    let mut names = (1..).map(|number| {
        folder
            .join(numbered(number))
            .with_extension(syntax.extensions()[0])
    });
    let path = names.find(|path| !path.exists()).unwrap_or_default();
    temporary
        .persist_noclobber(&path)
        .map_err(|error| error.error)?;
    Ok(path)
}
