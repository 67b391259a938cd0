//! `veribook audit`: what it reads, what it decides, and what it prints.

mod command;
mod corpus;
mod doubts;
mod evidence;
mod kinds;
mod numbers;
mod project;
mod reading;
mod suspects;

use crate::harness::Book;
use veribook::{Finding, LinkVerdict};

/// The findings of each text, audited as a file of its own. One with a `\documentclass` is LaTeX.
fn audit_each(texts: &[impl AsRef<str>]) -> Vec<Vec<Finding>> {
    let book = Book::empty();
    let write = |(at, text): (usize, &str)| {
        let name = format!(
            "{at}.{}",
            if text.starts_with("\\documentclass") {
                "tex"
            } else {
                "md"
            }
        );
        book.write(&name, text);
        book.path(&name)
    };
    let paths: Vec<_> = texts
        .iter()
        .map(AsRef::as_ref)
        .enumerate()
        .map(write)
        .collect();
    let audit = veribook::audit(&paths);
    let of_file = |path: &std::path::PathBuf| {
        let findings = audit.findings().iter();
        findings
            .filter(|finding| *finding.file == *path.to_string_lossy())
            .cloned()
            .collect()
    };
    paths.iter().map(of_file).collect()
}

fn count(findings: &[Finding], verdict: LinkVerdict) -> usize {
    findings
        .iter()
        .filter(|finding| finding.verdict == verdict)
        .count()
}

/// Each text comes with a letter for each of its links: `h` holds, `f` fails, `s` is skipped,
/// and `?` is a suspect.
#[track_caller]
fn assert_verdicts(cases: &[(&str, &str)]) {
    let texts: Vec<&str> = cases.iter().map(|(text, _)| *text).collect();
    let mut wrong = String::new();
    for ((text, expected), findings) in cases.iter().zip(audit_each(&texts)) {
        let letters = findings.iter().map(|finding| match finding.verdict {
            LinkVerdict::Holds => 'h',
            LinkVerdict::Fails => 'f',
            _ if finding.suspect => '?',
            _ => 's',
        });
        let found: String = letters.collect();
        if found != *expected {
            let reasons: Vec<_> = findings.iter().map(|finding| &finding.reason).collect();
            wrong += &format!("{text}\n  gives `{found}`, not `{expected}`: {reasons:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
