//! The pipeline, as steps that can be redone one at a time.
//!
//! [`Book::open`] reads what all chapters share, [`Book::compute`] depends on one chapter's
//! inputs alone, and [`Book::render`] joins the results.

mod commands;
mod links;
mod live;
mod other_chapters;
mod site;

pub use commands::{BuildOptions, Options, build, check, eval, on_workers};
pub use live::LiveBook;

use crate::diagnostic::{Diagnostic, Severity};
use crate::evaluate::{Output, evaluate_chapter};
use crate::language::RunOptions;
use crate::parse::bibliography::Bibliography;
use crate::parse::settings::{Settings, parse_settings};
use crate::parse::{definitions_in, parse_chapter_of};
use crate::read::{self, ChapterFile, ChapterFiles, Dialect, Files, Folder, Texts};
use crate::render::{ComputedChapter, TEMPLATES_FOLDER, Templates};
use crate::report::Report;
use other_chapters::OtherChapters;
use rayon::prelude::*;
use std::path::Path;

/// A book whose settings have been read and whose chapters have been found.
pub struct Book {
    pub folder: Folder,
    settings: Settings,
    bibliography: Bibliography,
    templates: Templates,
    /// Every file in the book's folder of templates.
    template_files: Vec<String>,
    /// The chapters to run.
    chapters: Vec<ChapterFile>,
    /// When one file of a book was asked for, the other chapters.
    neighbours: Vec<ChapterFile>,
    /// The files that every chapter depends on.
    pub inputs: Texts,
}

/// What became of one chapter.
pub struct Computed {
    /// An error if the chapter's own file could not be read.
    pub chapter: Result<ComputedChapter, Diagnostic>,
    /// The paths that it asked for. It need be redone only when one of them changes.
    pub inputs: Texts,
}

impl Book {
    /// `output` is a folder in which not to look for chapters.
    pub fn open(path: &Path, output: Option<&Path>, faults: &mut Vec<Diagnostic>) -> Option<Self> {
        let location = read::locate(path);
        let location = location.map_err(|error| faults.push(error.at(None))).ok()?;
        let reader = ChapterFiles::new(&location.folder);
        let (mut settings, bibliography) = read_settings(&reader, location.settings, faults);
        let template_files = location.folder.files_under(TEMPLATES_FOLDER);
        let template_files = template_files
            .map_err(|error| faults.push(error.at(None)))
            .unwrap_or_default();
        let templates = Templates::load(&template_files, &|path| reader.read(path), faults);
        let every_chapter = |faults: &mut Vec<Diagnostic>| {
            let (listed, dialect) = (settings.chapters.as_deref(), settings.dialect);
            read::list_chapters(&location.folder, listed, dialect, output, faults)
        };
        let only = location
            .only
            .clone()
            .map(|path| ChapterFile::new(path, None));
        let (chapters, mut neighbours) = match only {
            None => (every_chapter(faults), Vec::new()),
            Some(only) if location.settings.is_none() => (vec![only], Vec::new()),
            Some(only) => (vec![only], every_chapter(&mut Vec::new())),
        };
        match neighbours
            .iter()
            .position(|other| other.path == chapters[0].path)
        {
            Some(own) => drop(neighbours.remove(own)),
            None => neighbours.clear(),
        }
        if chapters.is_empty() && !faults.iter().any(Diagnostic::is_error) {
            faults.push(no_chapter(path, &settings));
        }
        // bookdown joins its chapters before it reads them, so a macro holds for them all.
        let files = chapters.iter().chain(&neighbours);
        for file in files.filter(|_| settings.dialect == Dialect::Bookdown) {
            settings
                .definitions
                .extend(reader.read(&file.path).iter().flat_map(definitions_in));
        }
        let inputs = reader.into_snapshot();
        let folder = location.folder;
        Some(Self {
            folder,
            settings,
            bibliography,
            templates,
            template_files,
            chapters,
            neighbours,
            inputs,
        })
    }

    /// Reads, parses, evaluates and judges one chapter.
    fn compute(
        &self,
        file: &ChapterFile,
        others: &OtherChapters,
        mut options: RunOptions,
    ) -> Computed {
        let words = self.settings.locale.words();
        options.decimal_comma = words.mark() == ',';
        options.percent_space = words.percent.chars().find(|c| c.is_whitespace());
        let reader = ChapterFiles::new(&self.folder);
        let chapter = parse(file, &self.settings, &reader).map(|mut parsed| {
            let faults = &mut parsed.faults;
            parsed.outputs = evaluate_chapter(
                &parsed.chapter,
                &self.settings.macros,
                &|label| others.with_label(label, self, &reader),
                &reader,
                options,
                faults,
            );
            parsed
        });
        let inputs = reader.into_snapshot();
        Computed { chapter, inputs }
    }

    /// These chapters, in parallel. The results are in their order.
    pub fn compute_all(&self, files: &[&ChapterFile], options: &Options) -> Vec<Computed> {
        options.progress.start(files.len());
        let others = OtherChapters::default();
        let compute = |file: &&ChapterFile| {
            let work = || self.compute(file, &others, options.for_cells(self.settings.work_limit));
            options.progress.chapter(&file.path, work)
        };
        files.par_iter().with_max_len(1).map(compute).collect()
    }

    fn report(
        &self,
        chapters: &[ComputedChapter],
        faults: Vec<Diagnostic>,
        options: &Options,
    ) -> Report {
        let report = Report::new(self.folder.shown(), chapters, faults);
        report.with_formulas(
            chapters,
            options.strict || self.settings.is_strict,
            options.mutate,
        )
    }

    /// The other chapters, parsed but not run: enough to know their labels.
    fn outline_neighbours(&self) -> Vec<ComputedChapter> {
        let files = self.neighbours.par_iter();
        files
            .filter_map(|file| parse(file, &self.settings, &ChapterFiles::new(&self.folder)).ok())
            .collect()
    }
}

fn parse(
    file: &ChapterFile,
    settings: &Settings,
    reader: &ChapterFiles,
) -> Result<ComputedChapter, Diagnostic> {
    let source = reader.read(&file.path);
    let source = source.map_err(|error| error.at(file.named_at.clone()))?;
    let mut faults = Vec::new();
    let mut chapter = parse_chapter_of(
        settings.dialect,
        &settings.locale,
        &source,
        reader,
        &mut faults,
    );
    chapter
        .macros
        .splice(0..0, settings.definitions.iter().cloned());
    Ok(ComputedChapter {
        address: file.address.clone(),
        place: file.place.clone(),
        outputs: Vec::from_iter(chapter.computations.iter().map(|_| Output::Nothing)),
        chapter,
        faults,
    })
}

fn read_settings(
    reader: &ChapterFiles,
    name: Option<&str>,
    faults: &mut Vec<Diagnostic>,
) -> (Settings, Bibliography) {
    let file = name.map(|name| {
        reader
            .read(name)
            .map_err(|error| faults.push(error.at(None)))
    });
    let Some(Ok(file)) = file else {
        return Default::default();
    };
    let settings = parse_settings(&file, reader, faults);
    let (mut bibliography, faults_before) = (Bibliography::default(), faults.len());
    for (path, span) in &settings.bibliography {
        match reader.text(&file, path) {
            Ok(entries) => bibliography.add(&entries, faults),
            Err(error) => faults.push(error.at(Some(span.clone()))),
        }
    }
    if settings.dialect.is_read_in_part() {
        faults[faults_before..]
            .iter_mut()
            .for_each(|fault| fault.severity = Severity::Warning);
    }
    (settings, bibliography)
}

fn no_chapter(path: &Path, settings: &Settings) -> Diagnostic {
    let hint = match settings.chapters {
        Some(_) => "the list under `chapters:` in book.yaml is empty",
        None => {
            "chapters are `.md` or `.qmd` files, in `chapters/` if there is such a folder; \
             a README and names that start with `_` do not count"
        }
    };
    Diagnostic::unplaced(format!("there is no chapter in `{}`", path.display())).with_hint(hint)
}
