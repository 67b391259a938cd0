//! Lexemes to tokens: removes sizes, boxes, colours, tags and spaces, and gives each meaning one spelling.

use super::lexer::Lexeme;
use super::numerals;
use super::symbols::{function_named, letter};
use super::token::{Gap, Token, among, key, outermost, spell};
use crate::source::Snippet;
use std::sync::Arc;

/// Each group starts with the spelling that stands for the rest.
const SYNONYMS: &[&str] = &[
    "\\frac \\dfrac \\tfrac \\cfrac \\nicefrac \\sfrac",
    "\\binom \\dbinom \\tbinom",
    "\\cdot \\times \\ast \\cdotp × · ⋅ ∗ *",
    "/ \\div ÷",
    "- − –",
    "\\pm \\mp ± ∓",
    "\\dots \\ldots \\cdots \\dotsb \\dotsc \\dotsm \\hdots … ⋯",
    "\\le \\leq \\leqslant \\leqq ≤ ⩽",
    "\\ge \\geq \\geqslant \\geqq ≥ ⩾",
    "< \\lt",
    "> \\gt",
    "\\ne \\neq ≠",
    "\\approx \\simeq \\approxeq ≈ ≃",
    ":= \\coloneqq \\eqqcolon \\triangleq \\doteq ≔",
    "\\equiv ≡",
    "\\in ∈",
    "\\sim \\to \\rightarrow \\longrightarrow \\mapsto \\longmapsto \\leftarrow \\gets \\propto \\cong \
     \\ll \\gg \\subset \\subseteq \\supset \\supseteq \\notin \\asymp \\lesssim \\gtrsim \\prec \\succ \
     \\preceq \\succeq \\xrightarrow → ↦ ∼",
    "\\iff \\implies \\Rightarrow \\Leftrightarrow \\Longrightarrow \\Longleftrightarrow \\Leftarrow \
     \\impliedby \\therefore ⇔ ⇒ ⟺ ⟹",
    "\\quad \\qquad \\hfill",
    "\\\\ \\cr \\newline",
    "\\forall ∀",
    "\\infty ∞",
    "\\sum ∑",
    "\\prod ∏",
    "\\int ∫",
    "\\partial ∂",
    "\\{ \\lbrace",
    "\\} \\rbrace",
    "[ \\lbrack",
    "] \\rbrack",
    "| \\vert",
    ": \\colon",
    "' ′ ’",
    "\\mod \\pmod \\bmod \\pod",
];
const SIZES: &str = "\\left \\right \\middle \\big \\Big \\bigg \\Bigg \\bigl \\Bigl \\biggl \\Biggl \
    \\bigr \\Bigr \\biggr \\Biggr \\bigm \\Bigm \\biggm \\Biggm";
const SILENT: &str = "\\displaystyle \\textstyle \\scriptstyle \\scriptscriptstyle \\limits \\nolimits \\nonumber \\notag \
    \\! \\hfil \\allowbreak \\qedhere \\hline \\small \\large \\Large \\strut \\mathstrut \\rm \\it \\displaybreak";
const SILENT_WITH_ARGUMENT: &str = "\\tag \\label \\color \\phantom \\hphantom \\vphantom \\vspace";
const WRAPPERS: &str = "\\boxed \\underbrace \\overbrace \\smash \\mathclap \\lefteqn \\mathop \
    \\mathrel \\mathbin \\mathord \\shoveleft \\shoveright \\num \\numprint";
const TEXTS: &str = "\\text \\textrm \\textit \\textbf \\textsf \\texttt \\textnormal \\mbox \\hbox \
    \\intertext \\shortintertext \\emph \\mathrm \\mathit \\mathsf \\operatorname";
const ACCENTS: &str = "\\bar \\overline \\hat \\widehat \\tilde \\widetilde \\dot \\ddot \\check \
    \\mathcal \\mathscr \\mathbb \\mathfrak \\underline";
const BOLD: &str = "\\mathbf \\boldsymbol \\bm \\underline";
const CONNECTIVES: &str = "and or so if for with where then thus hence since when by as iff i.e. because \
    et ou si pour avec où donc soit car alors puis d'où ainsi which is we the in that but qui ce on";

/// The tokens of the lexemes of `tex`, whose macros have been expanded.
pub fn normalize(lexemes: Vec<Lexeme>, tex: &Snippet) -> Vec<Token> {
    let (mut raw, mut gap) = (Vec::new(), Gap::None);
    for lexeme in lexemes {
        if lexeme.text.starts_with(|c: char| c.is_ascii_whitespace()) {
            gap = Gap::Typed;
            continue;
        }
        let text: Arc<str> = lexeme.text.into();
        raw.push(Token {
            written: text.clone(),
            text,
            gap: std::mem::replace(&mut gap, Gap::None),
            place: tex.span(lexeme.place).range(),
        });
    }
    let mut normalizer = Normalizer::new(&raw);
    while normalizer.at < raw.len() {
        normalizer.step();
    }
    numerals::join(brace_arguments(join_signs(normalizer.done)))
}

/// Whether a word joins statements, and so is no name or unit.
pub fn is_connective(word: &str) -> bool {
    among(&word.to_lowercase(), CONNECTIVES)
}

struct Normalizer<'a> {
    raw: &'a [Token],
    /// For each `{`, its `}`.
    partners: Vec<Option<usize>>,
    dropped: Vec<bool>,
    at: usize,
    gap: Gap,
    done: Vec<Token>,
}

impl<'a> Normalizer<'a> {
    fn new(raw: &'a [Token]) -> Self {
        let (mut partners, mut open) = (vec![None; raw.len()], Vec::new());
        for (at, token) in raw.iter().enumerate() {
            if token.is("{") {
                open.push(at);
            } else if let Some(start) = open.pop_if(|_| token.is("}")) {
                partners[start] = Some(at);
            }
        }
        Self {
            raw,
            partners,
            dropped: vec![false; raw.len()],
            at: 0,
            gap: Gap::None,
            done: Vec::new(),
        }
    }

    /// The argument that starts at `at`, and the index after it.
    fn argument(&self, at: usize) -> (&'a [Token], usize) {
        match self.partners.get(at) {
            Some(&Some(close)) => (&self.raw[at + 1..close], close + 1),
            Some(None) => (&self.raw[at..=at], at + 1),
            None => (&[], self.raw.len()),
        }
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.raw.get(self.at).is_some_and(|token| token.is(text));
        self.at += usize::from(found);
        found
    }

    /// Gives one token for all that was read since `start`.
    fn emit(&mut self, start: usize, text: &str) {
        let read = &self.raw[start..self.at];
        self.done.push(Token {
            text: text.into(),
            written: spell(read).into(),
            gap: std::mem::replace(&mut self.gap, Gap::None),
            place: read[0].place.start..read[read.len() - 1].place.end,
        });
    }

    fn step(&mut self) {
        let (start, token) = (self.at, &self.raw[self.at]);
        self.at += 1;
        if self.dropped[start] {
            return;
        }
        self.gap = self.gap.max(token.gap);
        let (argument, after) = self.argument(self.at);
        match &*token.text {
            "\\," | "\\thinspace" | "\u{202f}" | "\u{2009}" => self.gap = self.gap.max(Gap::Thin),
            "\\;" | "\\:" | "\\ " | "\\\n" | "~" | "\\enspace" | "\u{a0}" => self.gap = Gap::Wide,
            "{" if self.partners[start] == Some(start + 1) => self.at += 1,
            "{" if self.partners[start] == Some(start + 2) && self.raw[start + 1].among(", =") => {
                self.at += 2;
                self.emit(
                    start,
                    if self.raw[start + 1].is(",") {
                        "{,}"
                    } else {
                        "="
                    },
                );
            }
            "\\hspace" => {
                self.eat("*");
                self.at = self.argument(self.at).1;
                self.done.push(token.with("\\quad"));
            }
            "\\textcolor" => {
                self.at = after;
                self.unwrap();
            }
            "\\stackrel" | "\\overset" | "\\underset" => self.annotated(start),
            "\\\\" => {
                self.emit(start, "\\\\");
                self.skip_row_spacing();
            }
            text if !text.starts_with('\\') => self.emit(start, canonical(text)),
            text if among(text, SIZES) => self.sized(start),
            text if among(text, SILENT) => {}
            text if among(text, SILENT_WITH_ARGUMENT) => {
                self.eat("*");
                self.at = self.argument(self.at).1;
            }
            text if among(text, WRAPPERS) => {
                self.unwrap();
                if text.ends_with("brace") && self.raw.get(after).is_some_and(|t| t.among("_ ^")) {
                    let end = self.argument(after + 1).1;
                    self.dropped[after..end].fill(true);
                }
            }
            text if among(text, ACCENTS) && is_one_letter(argument) => {
                self.at = after;
                self.emit(
                    start,
                    &format!("{text}{{{}}}", canonical(&argument[0].text)),
                );
            }
            text if among(text, BOLD) && is_emphasis(argument) => self.unwrap(),
            text if among(text, TEXTS) && !argument.is_empty() => self.text(start),
            text if token.environment().is_some() => {
                self.emit(start, &text.replace(' ', ""));
                let has_columns = token
                    .environment()
                    .is_some_and(|name| among(name, "array alignat alignedat IEEEeqnarray"));
                if has_columns && token.nesting() == 1 {
                    self.at = after;
                }
                // `\begin{bmatrix*}[r]`
                if let [open, _, close, ..] = &self.raw[self.at..]
                    && text.ends_with("matrix*}")
                    && token.nesting() == 1
                    && open.is("[")
                    && close.is("]")
                {
                    self.at += 3;
                }
            }
            text => self.emit(start, canonical(text)),
        }
    }

    /// Drops the braces of the argument that comes next.
    fn unwrap(&mut self) {
        if let Some(&Some(close)) = self.partners.get(self.at) {
            (self.dropped[self.at], self.dropped[close]) = (true, true);
        }
    }

    /// `[2pt]`
    fn skip_row_spacing(&mut self) {
        let next = &self.raw[self.at..self.raw.len().min(self.at + 10)];
        if let Some(end) = next.iter().position(|token| token.is("]"))
            && next[0].is("[")
            && ["pt", "em", "ex", "mm", "cm"]
                .iter()
                .any(|unit| key(&next[..end]).ends_with(unit))
        {
            self.at += end + 1;
        }
    }

    fn sized(&mut self, start: usize) {
        let Some(bracket) = self.raw.get(self.at) else {
            return;
        };
        self.at += 1;
        let (size, bracket) = (&*self.raw[start].text, canonical(&bracket.text));
        let opens_system = self.raw.get(self.at).and_then(Token::environment).is_some()
            && among(bracket, "\\{ |")
            && (self.raw[self.at..]
                .iter()
                .take(2000)
                .position(|t| t.is("\\right")))
            .is_none_or(|at| self.raw.get(self.at + at + 1).is_none_or(|t| t.is(".")));
        match (size, bracket) {
            (_, ".") => {}
            ("\\left", _) if opens_system => self.emit(start, "\\system"),
            ("\\left", "|") => self.emit(start, "\\lvert"),
            ("\\right", "|") => self.emit(start, "\\rvert"),
            _ => self.emit(start, bracket),
        }
    }

    /// A note over `=` may make it a definition, a question or an equality in law.
    fn annotated(&mut self, start: usize) {
        let (note, after) = self.argument(self.at);
        let (base, end) = self.argument(after);
        if !matches!(base, [sign] if sign.is("=")) {
            return self.emit(start, "\\overset");
        }
        self.at = end;
        let is_reference = note
            .iter()
            .any(|t| t.is_number() || t.among("\\eqref \\ref"));
        self.emit(start, if is_reference { "=" } else { "?=" });
    }

    fn text(&mut self, start: usize) {
        self.eat("*");
        let (inside, after) = self.argument(self.at);
        self.at = after;
        let mut words = String::new();
        for token in
            &self.raw[after - inside.len() - usize::from(self.raw[after - 1].is("}"))..after]
        {
            let is_space = token.among("\\, \\; ~ \\quad") || token.is("\\ ");
            if token.gap > Gap::None && self.raw[after - 1].is("}") || is_space {
                words.push(' ');
            }
            if !is_space && !token.among("{ }") {
                words += &token.text;
            }
        }
        let (name, next) = (words.trim(), self.raw.get(after));
        let is_applied = next.is_some_and(|t| t.among("( [ \\left _ ^"));
        let is_apart = self.done.last().is_some_and(|t| t.among("\\quad & ,"));
        if name.is_empty() {
            self.gap = Gap::Wide;
        } else if among(&words, "d e i C") {
            self.emit(start, name);
        } else if function_named(name).is_some() {
            self.emit(start, &format!("\\{name}"));
        } else if is_connective(name)
            || name.contains([' ', '(', '.', ','])
            || !is_applied && (name != words || is_apart)
        {
            self.emit(start, &format!("\"{name}"));
        } else {
            self.emit(start, &format!("@{name}"));
        }
    }
}

fn canonical(text: &str) -> &str {
    if text.len() == 1 && text != "*" {
        return text;
    }
    let group = SYNONYMS
        .iter()
        .find(|group| group.contains(text) && among(text, group));
    (group.and_then(|group| group.split(' ').next()))
        .or(letter(text))
        .unwrap_or(text)
}

fn is_one_letter(tokens: &[Token]) -> bool {
    matches!(tokens, [one] if one.is_letter() || letter(&one.text).is_some())
}

/// Bold type on a letter makes a vector. On a number or a whole expression, it only stresses.
fn is_emphasis(tokens: &[Token]) -> bool {
    let shown = &tokens[..tokens.len().min(200)];
    outermost(shown).any(|(_, token)| token.among("= + - \\frac ^"))
        || matches!(tokens, [sign] if sign.among("\\cdot \\times"))
        || tokens.len() > 1 && shown.iter().all(|t| t.is_number() || t.among(". ,"))
}

/// Signs that are typed as several characters, and functions typed with no backslash.
fn join_signs(tokens: Vec<Token>) -> Vec<Token> {
    let (mut joined, mut at) = (Vec::<Token>::new(), 0);
    while at < tokens.len() {
        let rest = &tokens[at..];
        let texts: Vec<&str> = rest.iter().take(4).map(|token| &*token.text).collect();
        let starts_word = rest[0].gap > Gap::None || !joined.last().is_some_and(Token::is_letter);
        let is_glued = |&(n, t): &(usize, &Token)| t.is_letter() && (n == 0 || t.gap == Gap::None);
        let letters = rest
            .iter()
            .take(12)
            .enumerate()
            .take_while(is_glued)
            .count();
        let word = if starts_word && letters > 1 {
            key(&rest[..letters])
        } else {
            String::new()
        };
        let function = format!("\\{word}");
        let (text, length) = match texts[..] {
            [".", ".", ".", ..] | ["\\cdot", "\\cdot", "\\cdot", ..] => ("\\dots", 3),
            [":", "=", ..] | ["=", ":", ..] => (":=", 2),
            ["<", "=", ">", ..] => ("\\iff", 3),
            ["=", ">", ..] => ("\\iff", 2),
            ["<", "=", ..] => ("\\le", 2),
            [">", "=", ..] => ("\\ge", 2),
            ["=", "=", ..] => ("?=", 2),
            ["\\not", _, ..] => ("\\sim", 2),
            ["!", "=", ..] if rest[0].gap > Gap::None && rest[1].gap == Gap::None => ("\\ne", 2),
            ["^", "\\prime", ..] => ("'", 2),
            ["^", "{", "\\prime", "}"] => ("'", 4),
            ["^", "\\circ", ..] => ("°", 2),
            ["^", "{", "\\circ", "}"] => ("°", 4),
            ["[", "[", ..] if joined.last().is_some_and(|t| t.is("\\in")) => ("\\llbracket", 2),
            [_, _, _, "(" | "["] if word == "Var" => ("@Var", 3),
            [_, _, _, "(" | "["] if word == "Cov" => ("@Cov", 3),
            _ if word == "mod" => ("\\mod", 3),
            _ if letters > 2 && function_named(&word).is_some() || word == "ln" => {
                (&*function, letters)
            }
            _ => (texts[0], 1),
        };
        let mut token = rest[0].clone();
        if length > 1 {
            (token.text, token.written) = (text.into(), spell(&rest[..length]).into());
            token.place.end = rest[length - 1].place.end;
        }
        // `y^{\prime 2}` is `y'^{2}`.
        if let ["^", "{", "\\prime", "2"] = texts[..] {
            let prime = Token {
                written: "'".into(),
                ..rest[2].with("'")
            };
            joined.extend([prime, token, rest[1].clone()]);
            at += 3;
            continue;
        }
        joined.push(token);
        at += length;
    }
    joined
}

/// Gives its braces to an argument of one token, as in `x^2` and `\frac12`.
fn brace_arguments(tokens: Vec<Token>) -> Vec<Token> {
    let (mut braced, mut outer, mut wanted) = (Vec::new(), Vec::new(), 0_usize);
    for token in tokens {
        let brace = |text| Token {
            written: "".into(),
            gap: Gap::None,
            ..token.with(text)
        };
        match &*token.text {
            "^" | "_" | "\\sqrt" => wanted = 1,
            "\\frac" | "\\binom" => wanted = 2,
            "{" => outer.push(std::mem::take(&mut wanted).saturating_sub(1)),
            "}" => wanted = outer.pop().unwrap_or(0),
            _ if token.nesting() != 0 => wanted = 0,
            _ if wanted > 0 => {
                wanted -= 1;
                braced.extend([brace("{"), token.clone(), brace("}")]);
                continue;
            }
            _ => {}
        }
        braced.push(token);
    }
    braced
}
