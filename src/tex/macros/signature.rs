//! Macros whose arguments a signature such as `s o m` describes, as `\NewDocumentCommand`'s does,
//! and the tests that their bodies make.

use super::{Expander, Macro, placed, weight};
use crate::tex::TexError;
use crate::tex::lexer::{Lexeme, tokenize};

const ABSENT: &str = "\\NoValue";
const TRUE: &str = "\\BooleanTrue";
const FALSE: &str = "\\BooleanFalse";

pub enum Parameter<'a> {
    Required,
    /// Whether this token comes next.
    Flag(&'a str),
    /// What stands between an opener and a closer, or else the default.
    Between(&'a str, &'a str, Vec<Lexeme<'a>>),
}

fn between<'a>(open: &'a str, close: &'a str) -> Parameter<'a> {
    Parameter::Between(open, close, tokenize(ABSENT))
}

impl<'a> Expander<'_, 'a> {
    /// `{s o m}{…}`
    pub(super) fn document_command(&mut self) -> Option<Macro<'a>> {
        let mut letters = Expander::new(self.known, self.argument()?);
        let mut signature = Vec::new();
        while let Some(letter) = letters.token() {
            let mut parameter = match letter {
                "+" | "!" => continue,
                "m" => Parameter::Required,
                "s" => Parameter::Flag("*"),
                "t" => Parameter::Flag(letters.token()?),
                "o" | "O" => between("[", "]"),
                "g" | "G" => between("{", "}"),
                "d" | "D" | "r" | "R" => between(letters.token()?, letters.token()?),
                _ => return None,
            };
            if let Parameter::Between(_, _, default) = &mut parameter
                && letter.starts_with(char::is_uppercase)
            {
                *default = letters.argument()?;
            }
            signature.push(parameter);
        }
        Some(Macro {
            signature,
            body: self.argument()?,
            ..Macro::default()
        })
    }

    /// `{\lvert}{\rvert}`, or `[2]{\langle}{\rangle}{#1, #2}`. A star or a size changes no meaning.
    pub(super) fn paired_delimiter(&mut self, command: &str) -> Option<Macro<'a>> {
        let count = match self.optional().as_deref() {
            Some([digit]) => digit.text.parse().ok().filter(|&count| count <= 7)?,
            _ => 1,
        };
        let (open, close) = (self.argument()?, self.argument()?);
        let mut inside = match command.ends_with('X') {
            true => self.argument()?,
            false => tokenize("#1"),
        };
        // The star and the size come first.
        for at in 1..inside.len() {
            if let Some(number @ ..=7) = super::parameter(&inside[at - 1..]) {
                inside[at].text = &"0123456789"[number + 2..number + 3];
            }
        }
        inside.retain(|token| token.text != "\\delimsize");
        let mut signature = vec![Parameter::Flag("*"), between("[", "]")];
        signature.extend((0..count).map(|_| Parameter::Required));
        let sized = |size, bracket: Vec<Lexeme<'a>>| match bracket.len() {
            1 => [tokenize(size), bracket].concat(),
            _ => bracket,
        };
        Some(Macro {
            signature,
            body: [sized("\\left", open), inside, sized("\\right", close)].concat(),
            ..Macro::default()
        })
    }

    pub(super) fn argument_for(
        &mut self,
        parameter: &Parameter<'a>,
        call: &Lexeme<'a>,
    ) -> Result<Vec<Lexeme<'a>>, TexError> {
        match parameter {
            Parameter::Required => self.argument().ok_or_else(|| {
                TexError::at(call, format!("`{}` lacks an argument", call.text))
                    .with_hint("put each argument in braces")
            }),
            Parameter::Flag(flag) => {
                let answer = if self.eat(flag) { TRUE } else { FALSE };
                Ok(vec![Lexeme::new(answer, call.place.clone())])
            }
            Parameter::Between(open, close, default) => {
                self.skip_spaces();
                if self.pending.last().is_some_and(|next| next.text == *open) {
                    if let Some(inside) = self.balanced(open, close) {
                        return Ok(inside);
                    }
                    self.spend(self.pending.len(), call)?;
                }
                self.spend(weight(default), call)?;
                Ok(placed(default, call).collect())
            }
        }
    }

    /// What lies between the opener that comes next and its closer. Without one, nothing is taken.
    fn balanced(&mut self, open: &str, close: &str) -> Option<Vec<Lexeme<'a>>> {
        let (mut braces, mut depth) = (0, 1);
        let after = &self.pending[..self.pending.len() - 1];
        let end = after.iter().rposition(|token| {
            match token.text {
                text if braces == 0 && text == close => depth -= 1,
                text if braces == 0 && text == open => depth += 1,
                _ => braces += token.brace(),
            }
            depth == 0
        })?;
        let mut inside = self.pending.split_off(end);
        inside.pop();
        inside.reverse();
        inside.pop();
        Some(inside)
    }

    /// Takes a test such as `\IfValueTF{#1}{…}{…}`, and leaves the branch that it chooses.
    pub(super) fn branch(&mut self, test: &Lexeme) -> Option<()> {
        let (name, has_then, has_else) = match test.text {
            "\\ifmmode" => return self.mathematics_branch(),
            "\\ifblank" | "\\ifstrempty" => ("Blank", true, true),
            "\\ifthenelse" => ("Same", true, true),
            text => {
                let name = text.strip_prefix("\\If")?;
                let branches = &name[name.trim_end_matches(['T', 'F']).len()..];
                let name = name.strip_suffix(branches)?;
                (name, branches.contains('T'), branches.contains('F'))
            }
        };
        let holds: fn(&[Lexeme]) -> Option<bool> = match name {
            "Boolean" => |value| Some(matches!(value, [one] if one.text == TRUE)),
            "NoValue" => |value| Some(matches!(value, [one] if one.text == ABSENT)),
            "Value" => |value| Some(!matches!(value, [one] if one.text == ABSENT)),
            "Blank" => |value| Some(value.iter().all(Lexeme::is_space)),
            "Same" => are_same,
            _ => return None,
        };
        let holds = holds(&self.argument()?)?;
        let mut take = |is_there| {
            if is_there {
                self.argument()
            } else {
                Some(Vec::new())
            }
        };
        let (then, otherwise) = (take(has_then)?, take(has_else)?);
        self.spent += then.len() + otherwise.len();
        let chosen = if holds { then } else { otherwise };
        self.pending.extend(chosen.into_iter().rev());
        (self.spent <= super::EXPANSION_BUDGET)
            .then_some(())
            .or_else(|| {
                self.pending.clear();
                None
            })
    }

    /// `\ifmmode … \else … \fi`
    fn mathematics_branch(&mut self) -> Option<()> {
        let mut tokens = self.until("\\fi")?;
        let otherwise = tokens.iter().position(|token| token.text == "\\else");
        tokens.truncate(otherwise.unwrap_or(tokens.len()));
        self.pending.extend(tokens.into_iter().rev());
        Some(())
    }

    fn token(&mut self) -> Option<&'a str> {
        self.skip_spaces();
        Some(self.pending.pop()?.text)
    }
}

/// Whether `\equal{a}{b}` or `\isempty{a}` holds. `None` for any other test.
fn are_same(test: &[Lexeme]) -> Option<bool> {
    let text = String::from_iter(test.iter().map(|lexeme| lexeme.text));
    let (name, arguments) = text.trim().split_once('{')?;
    let words = Vec::from_iter(arguments.split(['{', '}']));
    match (name.trim_end(), &words[..]) {
        ("\\isempty", [word, ""]) => Some(word.is_empty()),
        // A macro would have to be expanded first.
        ("\\equal", [word, "", other, ""] | [word, other]) => {
            (other.is_empty() || !arguments.contains('\\')).then(|| word == other)
        }
        _ => None,
    }
}
