//! A letter and what follows it: a symbol, a constant, a term of a sequence, or a function's value.

use super::probability::{Moment, is_probability, moment_named};
use super::{PARAMETER, bare_letter};
use crate::expression::{Expr, Kind, call, integer, joined, symbol};
use crate::tex::read::Result;
use crate::tex::read::notation::{Choice, family, is_argument, is_list, parts_arguments};
use crate::tex::read::parser::Parser;
use crate::tex::token::{Gap, Token, among, closing, key, outermost, split};

/// Before brackets, and never seen alone, these are taken for functions, as capitals are.
const FUNCTIONS: &str = "f g h u v w y φ ϕ ψ χ ζ σ τ μ ν δ";
/// As a superscript, these are exponents more often than labels.
const EXPONENTS: &str = "k m n t N T";
const LABELS: &str = "\\cdot \\star + - \\pm \\dagger \\circ ∘ \\infty \\max \\min \\perp";

impl<'a> Parser<'a> {
    pub(in crate::tex::read) fn letter(&mut self) -> Result<Expr> {
        self.refuse_word()?;
        let (start, token) = (self.at, &self.tokens[self.at]);
        self.at += 1;
        if let Some(value) = self.named_operator(token)? {
            return Ok(value);
        }
        let mut name = token.text.to_string();
        let is_increment = name == "Δ" || name == "δ" && !self.shared.usage.last.contains("δ");
        if let Some(next) = self.peek().filter(|next| is_increment && next.is_letter()) {
            name += &next.text;
            self.at += 1;
        }
        let mut dots = 0;
        while let Some((mark, inside)) = name
            .split_once('{')
            .filter(|(mark, _)| among(mark, "\\dot \\ddot"))
        {
            dots += mark.len() - 3;
            name = inside.replacen('}', "", 1);
        }
        let mut primes = self.primes();
        let [below, mut above] = self.scripts()?;
        primes += self.primes();
        if let Some(marks) = above.take_if(|above| above.iter().all(|mark| mark.is("\\prime"))) {
            primes += marks.len() as i64;
        }
        let is_label =
            |mark: &Token| mark.among(LABELS) || mark.is_name() || mark.words().is_some();
        if let Some(marks) = above.take_if(|above| above.iter().all(is_label)) {
            name += &format!(
                "^{}",
                String::from_iter(marks.iter().map(|mark| mark.written.replace("\\ast", "*")))
            );
        }
        if among(&name, "C \\mathrm{C}")
            && let (Some(below), Some(above)) = (below, above)
            && !self.chooses(Choice::NoBinomial)
        {
            let mut parts = [self.read(below)?, self.read(above)?];
            if self.chooses(Choice::UpperIsTotal) {
                parts.reverse();
            }
            return Ok(Kind::Call("choose").of(parts));
        }
        let mut parts = below.map_or(Ok(Vec::new()), |below| self.indexes(below, &mut name))?;
        let is_applied = self.is_applied(start)?;
        if let Some(labels) =
            above.take_if(|above| self.are_labels(above, token, below.is_some() || is_applied))
        {
            name += "^";
            parts.extend(labels.iter().map(|label| symbol(&label.text)));
        }
        let order = above.take_if(|above| {
            above.first().is_some_and(|t| t.is("("))
                && closing(above, 0) == Some(above.len() - 1)
                && name != "e"
                && (above.len() == 3
                    || !outermost(&above[1..above.len() - 1]).any(|(_, t)| t.among("/ \\frac"))
                        && above.len() == 5
                    || self.sees("(")
                        && !self.shared.usage.bare.contains(&family(self.tokens, start)))
        });
        let order = order.map(|order| self.read(order)).transpose()?;
        let is_transposed = primes == 1
            && self.shared.usage.is_array(&token.text)
            && self.starts_factor()
            && !is_applied;
        let mut base = if is_applied {
            if above.take_if(|above| key(above) == "-1").is_some() {
                name += "^-1";
            }
            self.application(name, parts, order.or((primes > 0).then(|| integer(primes))))?
        } else {
            name += &"'".repeat(primes as usize - usize::from(is_transposed));
            if let Some(order) = order {
                name += "^()";
                parts.push(order);
            }
            match &*name {
                _ if !parts.is_empty() => Kind::Unknown(name, parts.len()).of(parts),
                "e" if self.shared.usage.on_line.contains("e") => Kind::E.of([]),
                "π" => Kind::Pi.of([]),
                _ => symbol(&name),
            }
        };
        if is_transposed {
            base = call("transpose", base);
        }
        base = (0..dots).fold(base, |base, _| Kind::Derivative("t".into()).of([base]));
        match above {
            // The exponent may stand inside the base's tokens, as in `f^2(x)`.
            Some(above) => self.power(self.since(start, base), above),
            None => Ok(base),
        }
    }

    /// A differential, or an operator such as `\det` whose operand needs no brackets.
    fn named_operator(&mut self, token: &Token) -> Result<Option<Expr>> {
        let (usage, text) = (self.shared.usage, &*token.text);
        let has_operand = self
            .peek()
            .is_some_and(|next| next.is_letter() || next.among("{ \\frac") || next.is_number());
        if text == "d" && (has_operand || self.sees("( [")) {
            let is_in_a_run = usage.on_line.contains("b") && usage.on_line.contains("c");
            let is_always_applied =
                !usage.last.contains("d") && !usage.applied.contains("d") && !is_in_a_run;
            if &*token.written != "d" || is_always_applied && usage.bare.contains("d") {
                let operand = self.factor()?;
                // `dx^2` is the square of `dx`.
                let (base, exponent) = match (&operand.kind, &operand.parts[..]) {
                    (Kind::Pow, [base, two])
                        if base.is_atom()
                            && two.as_integer() == Some(2)
                            && !self.tokens[self.at - 1].is(")") =>
                    {
                        (base, Some(two))
                    }
                    _ => (&operand, None),
                };
                let differential = Kind::Derivative(PARAMETER.into()).of([base.clone()]);
                return Ok(Some(
                    exponent.into_iter().cloned().fold(differential, Expr::pow),
                ));
            }
        }
        if among(text, "\\mathcal{L} \\mathscr{L}") && self.sees("\\{") {
            return self.laplace_transform().map(Some);
        }
        let name = match text.to_lowercase().as_str() {
            "@det" => "det",
            "@tr" | "@trace" => "trace",
            "@gcd" | "@pgcd" => "gcd",
            "@lcm" | "@ppcm" => "lcm",
            _ if !has_operand => return Ok(None),
            _ if moment_named(text).is_some_and(|moment| moment != Moment::Covariance)
                && (text.len() > 1 && !text.contains("bf")
                    || text == "E"
                        && (usage.applied.contains("E") || !usage.bare.contains("E"))) =>
            {
                let mut factors = vec![self.factor()?];
                let is_operator =
                    |next: &Token| moment_named(&next.text).is_some() || is_probability(&next.text);
                if self
                    .peek()
                    .is_some_and(|next| next.is_letter() && !is_operator(next))
                    && self.chooses(Choice::LongArgument)
                {
                    factors.extend(self.run()?);
                }
                return Ok(Some(
                    Kind::Unknown(text.into(), 0).of([joined(Kind::Mul, factors)]),
                ));
            }
            _ if token.is_name() => {
                return Err(format!("`{}` is not understood here", token.written).into());
            }
            _ => return Ok(None),
        };
        Ok(Some(match name {
            "gcd" | "lcm" => {
                let parts = split(self.enclosed()?, |token| token.is(",")).0;
                Kind::Call(name).of(parts
                    .iter()
                    .map(|part| self.read(part))
                    .collect::<Result<Vec<_>>>()?)
            }
            _ if self.sees("( [ \\{") => call(name, self.group()?),
            _ => call(name, self.factor()?),
        }))
    }

    /// Whether a superscript names a variant or a component, as in `V^\pi(s)` and `x^\mu`.
    fn are_labels(&self, above: &[Token], base: &Token, is_marked: bool) -> bool {
        let usage = self.shared.usage;
        let is_label = |token: &Token| {
            token.is_letter()
                && (is_marked && !usage.on_line.contains(&*token.text) && !token.among(EXPONENTS)
                    || usage.indexes.contains(&*token.text)
                    || moment_named(&base.text) == Some(Moment::Mean) && is_marked)
        };
        above.iter().all(is_label) && (is_marked || !base.is("e"))
    }

    /// The value of a function at the arguments that come next.
    fn application(
        &mut self,
        mut name: String,
        mut parts: Vec<Expr>,
        order: Option<Expr>,
    ) -> Result<Expr> {
        let (inside, indexes) = (self.enclosed()?, parts.len());
        if among(&name, "O o Θ") && indexes == 0 {
            return Ok(call(
                if name == "o" { "o" } else { "O" },
                self.read(inside)?,
            ));
        }
        let letter = super::letter_of(&name);
        let is_density =
            self.shared.usage.conditioned.contains(letter) && "pqfπ".contains(bare_letter(&name));
        if order.is_none()
            && (is_density
                || is_probability(letter)
                    && (letter != "P"
                        || self.shared.usage.conditioned.contains("P")
                        || inside.iter().any(|t| t.is_relation() || t.is("\\cap"))))
        {
            let name = if is_density && !is_probability(letter) {
                name
            } else {
                name.replacen(letter, "P", 1)
            };
            return self.probability(&name, &parts, inside);
        }
        parts.extend(self.arguments(inside, &mut name));
        Ok(match order {
            Some(order) => {
                let mut orders = vec![integer(0); parts.len()];
                orders[indexes] = order;
                Kind::Derived(name, indexes).of([parts, orders].concat())
            }
            None if name == "Γ" && parts.len() == 1 && indexes == 0 => {
                call("gamma_function", parts.remove(0))
            }
            None => Kind::Unknown(name, indexes).of(parts),
        })
    }

    fn primes(&mut self) -> i64 {
        std::iter::from_fn(|| self.eat("'").then_some(())).count() as i64
    }

    /// `Var(X)` and `area` are not products of their letters, but `abcd` is.
    fn refuse_word(&self) -> Result<()> {
        let is_glued = |&(at, token): &(usize, &Token)| {
            token.text.len() == 1 && token.is_letter() && (at == 0 || token.gap == Gap::None)
        };
        let rest = &self.tokens[self.at..];
        let length = rest.iter().enumerate().take_while(is_glued).count();
        let word = key(&rest[..length]);
        let is_lowercase = word.chars().skip(1).all(char::is_lowercase);
        let is_name = among(
            &word.to_lowercase(),
            "var cov gcd lcm det tr re im pr deg dim sgn arg card pgcd ppcm",
        ) && rest.get(length).is_some_and(|next| next.among("( ["));
        if is_name
            || length > 3
                && is_lowercase
                && !word.as_bytes().is_sorted()
                && word.contains(['e', 'i', 'o', 'u'])
        {
            return Err(format!("`{word}` looks like a word").into());
        }
        Ok(())
    }

    fn is_applied(&self, letter: usize) -> Result<bool> {
        let token = &self.tokens[letter];
        let is_operator = token.is_name()
            || token.text.starts_with("\\mathbb{")
            || among(
                &token.text,
                "\\mathrm{E} \\mathrm{P} \\mathrm{V} \\mathbf{E}",
            );
        if !self.sees(if is_operator || token.among("E P") {
            "( [ \\{"
        } else {
            "( ["
        }) {
            return Ok(false);
        }
        let close = closing(self.tokens, self.at).ok_or_else(|| self.unexpected())?;
        let inside = &self.tokens[self.at + 1..close];
        let (usage, family) = (self.shared.usage, family(self.tokens, letter));
        let is_raised = self.tokens[letter..self.at].iter().any(|t| t.is("^"));
        Ok(
            if self.tokens[letter..self.at].iter().any(|t| t.is("\\top")) && !is_argument(inside) {
                false
            } else if is_operator
                || is_list(inside)
                || among(&family, "O o Γ") && !usage.bare.contains(&family)
            {
                true
            } else if family == "e" && is_raised
                || family == "π"
                    && !matches!(inside, [one] if one.is_letter())
                    && usage.bare.contains(&family)
            {
                false
            } else if usage.bare.contains(&family) {
                (is_argument(inside)
                    || usage.applied.contains(&family) && among(&family, FUNCTIONS))
                    && !self.chooses(Choice::Product)
            } else if usage.applied.contains(&family) {
                true
            } else {
                !is_raised
                    && family == *token.text
                    && !usage.is_array(&family)
                    && (among(&family, FUNCTIONS) || family.starts_with(char::is_uppercase))
                    || self.tokens[self.at - 1].is("'")
            },
        )
    }

    /// The indexes of a subscript. What is only a label goes into the name.
    fn indexes(&self, below: &[Token], name: &mut String) -> Result<Vec<Expr>> {
        if let [open, inside @ .., _] = below
            && open.among("[ (")
            && closing(below, 0) == Some(below.len() - 1)
        {
            // As in a falling factorial, the letter may be an argument too.
            let letter = symbol(name);
            *name = format!("_{}", open.text);
            return Ok(vec![letter, self.read(inside)?]);
        }
        // `2i` is a product, but `i1` and `0i` are two indexes.
        let is_product = matches!(below, [number, _] if number.is_number() && !number.among("0 1"));
        if below.len() >= 2 && !is_product && below.iter().all(|t| t.is_letter() || t.is_number()) {
            let index = |token: &Token| match token.is_letter() {
                true => symbol(&token.text),
                false => Kind::Number(token.text.to_string()).of([]),
            };
            return Ok(below.iter().map(index).collect());
        }
        if below
            .iter()
            .all(|t| t.is_name() || t.words().is_some() || t.among(LABELS))
        {
            *name += &format!("_{}", key(below));
            return Ok(Vec::new());
        }
        Ok(self.arguments(below, name))
    }

    /// What cannot be read, such as an event, goes into the name, and its letters are arguments.
    pub(super) fn arguments(&self, inside: &[Token], name: &mut String) -> Vec<Expr> {
        let has_bar = outermost(inside).filter(|(_, token)| token.is("|")).count() % 2 == 1;
        let (parts, marks) = split(inside, |token| {
            parts_arguments(token) || has_bar && token.is("|")
        });
        for mark in marks.iter().filter(|mark| !mark.is(",")) {
            *name += match &*mark.text {
                "\\mid" => "|",
                "\\sim" => &mark.written,
                text => text,
            };
        }
        let mut arguments = Vec::new();
        for part in parts {
            match self.read(part) {
                Ok(argument)
                    if !argument.has(|kind| matches!(kind, Kind::Dots | Kind::Infinity)) =>
                {
                    arguments.push(argument)
                }
                _ => {
                    *name += &format!(
                        "<{}>",
                        part.iter()
                            .map(|t| if t.is_letter() { "#" } else { &t.written })
                            .collect::<String>()
                    );
                    arguments.extend(
                        part.iter()
                            .filter(|t| t.is_letter())
                            .map(|letter| symbol(&letter.text)),
                    );
                }
            }
        }
        if arguments.is_empty() {
            arguments.push(integer(0));
        }
        arguments
    }
}
