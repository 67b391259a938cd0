//! Init: the files of a new book.

use crate::diagnostic::Diagnostic;
use crate::write::create_files;
use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};

/// These make sense only together.
const BOOK: [(&str, &str); 5] = [
    ("book.yaml", include_str!("book/book.yaml")),
    ("chapters/index.md", include_str!("book/chapters/index.md")),
    (
        "chapters/01-growth.md",
        include_str!("book/chapters/01-growth.md"),
    ),
    (
        "chapters/02-claims.md",
        include_str!("book/chapters/02-claims.md"),
    ),
    (
        "chapters/references.bib",
        include_str!("book/chapters/references.bib"),
    ),
];

const WORKFLOW: &str = ".github/workflows/book.yml";

/// Where this veribook comes from, if whoever compiled it said so.
const ADDRESS: &str = match option_env!("VERIBOOK_REPOSITORY") {
    Some(address) => address,
    None => env!("CARGO_PKG_REPOSITORY"),
};

/// What [`init`] did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewBook {
    /// The files that it wrote.
    pub created: Vec<PathBuf>,
    /// The files that the book can do without, and that were there already.
    pub kept: Vec<PathBuf>,
    /// It wrote the GitHub workflow, but does not know the address of veribook to put there.
    pub workflow_needs_address: bool,
}

/// Starts a small book in `folder`, which is made if need be. It overwrites nothing.
pub fn init(folder: impl AsRef<Path>) -> Result<NewBook, Diagnostic> {
    let workflow = include_str!("workflow.yml")
        .replace("<address>", ADDRESS)
        .replace("<version>", env!("CARGO_PKG_VERSION"));
    let place = |(path, text): (&str, _)| {
        let path = path.replace('/', MAIN_SEPARATOR_STR);
        (folder.as_ref().join(path), text)
    };
    let exists = |path: &Path| path.symlink_metadata().is_ok();
    let mut files = BOOK.map(place).to_vec();
    let mut needed = files
        .iter()
        .map(|file| file.0.clone())
        .chain([place(("book.yml", "")).0]);
    if let Some(path) = needed.find(|path| exists(path)) {
        let message = format!(
            "`{}` exists already, so nothing was written",
            path.display()
        );
        return Err(Diagnostic::unplaced(message).with_hint("name a new folder"));
    }
    // A repository may have its own, which are kept.
    let extras = [(".gitignore", "/output/\n"), (WORKFLOW, workflow.as_str())];
    let extras = extras.map(place).into_iter();
    let (kept, missing): (Vec<_>, Vec<_>) = extras.partition(|file| exists(&file.0));
    let has_workflow = missing.iter().any(|file| file.0.ends_with(WORKFLOW));
    files.extend(missing);
    create_files(folder.as_ref(), &files)?;
    let paths = |files: Vec<(PathBuf, _)>| files.into_iter().map(|file| file.0).collect();
    Ok(NewBook {
        created: paths(files),
        kept: paths(kept),
        workflow_needs_address: has_workflow && ADDRESS.is_empty(),
    })
}
