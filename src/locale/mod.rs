//! The interface's words and number formats, from one file of `locales/` for each language.

mod words;

pub use words::{Words, fill, say};

use crate::diagnostic::{Diagnostic, did_you_mean};
use std::collections::BTreeMap;
use std::sync::LazyLock;

type Table = BTreeMap<String, String>;

macro_rules! shipped {
    ($($tag:literal),*) => {
        [$(($tag, LazyLock::new(|| table(include_str!(concat!("../../locales/", $tag, ".yaml")))))),*]
    };
}

static SHIPPED: [(&str, LazyLock<Table>); 4] = shipped!["en", "fr", "de", "es"];

pub static ENGLISH: LazyLock<Words> = LazyLock::new(|| Words::new("en", english));

fn table(yaml: &str) -> Table {
    serde_saphyr::from_str(yaml).expect("a test reads each shipped language")
}

fn english(name: &str) -> &'static str {
    SHIPPED[0].1.get(name).map_or("", String::as_str)
}

/// A book's language, with the words that the book gives itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locale {
    tag: String,
    own: Table,
}

impl Default for Locale {
    fn default() -> Self {
        Self::new("en")
    }
}

impl Locale {
    pub fn new(tag: &str) -> Self {
        Self {
            tag: tag.replace('_', "-"),
            own: Table::new(),
        }
    }

    pub fn shipped_tags() -> Vec<&'static str> {
        SHIPPED.iter().map(|(tag, _)| *tag).collect()
    }

    /// Whether any word is in this language, and not in English for want of it.
    pub fn has_words(&self) -> bool {
        self.shipped().is_some() || !self.own.is_empty()
    }

    /// Gives one word. A fault has no place yet.
    pub fn set(&mut self, name: &str, text: String) -> Result<(), Diagnostic> {
        let refuse =
            |message: String, hint: &str| Err(Diagnostic::unplaced(message).with_hint(hint));
        let Some(model) = SHIPPED[0].1.get(name) else {
            let similar = did_you_mean(name, SHIPPED[0].1.keys().map(String::as_str));
            let hint = similar
                .as_deref()
                .unwrap_or("the names are in veribook's `locales/en.yaml`");
            return refuse(format!("the interface has no word `{name}`"), hint);
        };
        let holes = model.matches("{}").count();
        if text.matches("{}").count() != holes {
            let message = format!("`{name}` must hold `{{}}` {holes} times, as in English");
            let message = message
                .replace(" 1 times", " once")
                .replace("hold `{}` 0 times", "hold no `{}`");
            return refuse(message, &format!("in English it is `{model}`"));
        }
        if text.contains(['<', '>', '&', '"', '\\']) {
            let message = format!("`{name}` holds one of `< > & \" \\`, which no word may");
            return refuse(message, "write plain text, with curly quotes");
        }
        if name == "decimal_mark" && text != "." && text != "," {
            return refuse(
                format!("`{text}` cannot be a decimal mark"),
                "write `'.'` or `','`",
            );
        }
        self.own.insert(name.into(), text);
        Ok(())
    }

    pub fn words(&self) -> Words<'_> {
        Words::new(&self.tag, |name| self.word(name))
    }

    /// The terms of citation styles: each name, with its form after a dot, and its text.
    pub fn terms(&self) -> impl Iterator<Item = (&str, &str)> {
        let names = SHIPPED[0].1.keys();
        names.filter_map(|name| Some((name.strip_prefix("csl.")?, self.word(name))))
    }

    /// The opening and closing quotation marks: the outer pair, then the inner.
    pub fn quotes(&self) -> [[&str; 2]; 2] {
        [
            ["csl.open-quote", "csl.close-quote"],
            ["csl.open-inner-quote", "csl.close-inner-quote"],
        ]
        .map(|pair| pair.map(|name| self.word(name)))
    }

    fn word(&self, name: &str) -> &str {
        let word = self.own.get(name).or_else(|| self.shipped()?.get(name));
        word.map_or_else(|| english(name), String::as_str)
    }

    fn shipped(&self) -> Option<&'static Table> {
        let language = self.tag.split('-').next()?;
        let found = SHIPPED
            .iter()
            .find(|(tag, _)| tag.eq_ignore_ascii_case(language));
        found.map(|(_, table)| &**table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn each_shipped_language_has_every_word_and_keeps_the_rules() {
        let terms = SHIPPED[0]
            .1
            .keys()
            .map(String::as_str)
            .filter(|name| name.starts_with("csl."));
        let names = BTreeSet::from_iter(Words::NAMES.iter().copied().chain(terms));
        for (tag, table) in &SHIPPED {
            let given = BTreeSet::from_iter(table.keys().map(String::as_str));
            let odd = Vec::from_iter(given.symmetric_difference(&names));
            assert!(
                odd.is_empty(),
                "locales/{tag}.yaml and words.rs differ in {odd:?}"
            );
            for (name, text) in table.iter() {
                Locale::new(tag).set(name, text.clone()).unwrap();
            }
        }
    }
}
