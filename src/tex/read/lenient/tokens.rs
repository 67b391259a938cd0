//! Gives one token to each letter, whatever its accents and font, and pairs the bars of norms.

use crate::tex::token::{Gap, Token, among, closing, key, spell};

const BOLD: &str =
    "\\mathbf \\boldsymbol \\bm \\pmb \\bf \\vec \\overrightarrow \\mathbfit \\symbf";
const MARKS: &str = "\\bar \\overline \\hat \\widehat \\tilde \\widetilde \\dot \\ddot \\check \\breve \
    \\mathcal \\mathscr \\mathbb \\mathfrak \\underline \\mathbbm \\mathds \\mathring";
const OPERATORS: &str = "\\det \\gcd \\deg \\dim \\ker \\arg \\Re \\Im \\Pr";

pub fn simplify(tokens: &[Token]) -> Vec<Token> {
    let mut reversed: Vec<Token> = Vec::with_capacity(tokens.len());
    // From the right, so that an accent finds the letter under it already whole.
    for (at, token) in tokens.iter().enumerate().rev() {
        reversed.push(renamed(token));
        if token.among("\\iint \\iiint") {
            let more = std::iter::repeat_n(token.with("\\int"), token.text.len() - 4);
            reversed.extend(more.map(|own| Token {
                written: " ".into(),
                ..own
            }));
        }
        let is_mark = token.among(BOLD) || token.among(MARKS);
        if is_mark || token.is("{") && !is_argument(tokens, at) {
            let from = reversed.len().saturating_sub(24);
            let mut next: Vec<Token> = reversed.drain(from..).rev().collect();
            if is_mark {
                mark_letter(&mut next);
            } else {
                drop_braces(&mut next, 0);
            }
            reversed.extend(next.into_iter().rev());
        }
    }
    reversed.reverse();
    join_decimals(&mut reversed);
    pair_norms(&mut reversed);
    reversed
}

/// In `(a) .04`, the point is no product.
fn join_decimals(tokens: &mut Vec<Token>) {
    tokens.dedup_by(|digits, point| {
        let is_decimal = point.is(".")
            && digits.is_number()
            && digits.gap == Gap::None
            && !digits.text.contains(['.', ','])
            && (point.gap > Gap::None || digits.text.starts_with('0'));
        if is_decimal {
            point.text = format!("0.{}", digits.text).into();
            point.written = format!(".{}", digits.written).into();
            point.place.end = digits.place.end;
        }
        is_decimal
    });
}

fn renamed(token: &Token) -> Token {
    let text = match &*token.text {
        "\\intercal" | "⊤" | "@T" => "\\top".into(),
        "\\Vert" | "‖" => "\\|".into(),
        "\\iint" | "\\iiint" => "\\int".into(),
        "\\mod" if &*token.written == "\\bmod" => "\\bmod".into(),
        "\\mathcal{O}" | "@O" => "O".into(),
        text if among(text, OPERATORS) => format!("@{}", &text[1..]),
        text => match (text.strip_prefix('@'), text.split_once('{')) {
            (Some(name), _) if name.len() == 1 => format!("\\mathrm{{{name}}}"),
            (_, Some((mark, rest))) if token.is_letter() => format!("{}{{{rest}", plain(mark)),
            _ => return token.clone(),
        },
    };
    Token {
        text: text.into(),
        ..token.clone()
    }
}

fn plain(mark: &str) -> &str {
    match mark {
        "\\widehat" => "\\hat",
        "\\widetilde" => "\\tilde",
        "\\overline" => "\\bar",
        "\\mathbbm" | "\\mathds" => "\\mathbb",
        _ if among(mark, BOLD) => "\\mathbf",
        _ => mark,
    }
}

/// Whether a command may need the braces that open here.
fn is_argument(tokens: &[Token], open: usize) -> bool {
    let Some(last) = open.checked_sub(1) else {
        return false;
    };
    let before = &tokens[last];
    if before.is("}") {
        let mut depth = 0;
        let start = (last.saturating_sub(600)..=last).rev().find(|&at| {
            depth += tokens[at].nesting();
            depth == 0
        });
        return start.is_none_or(|start| start > 0 && tokens[start - 1].among("\\frac \\binom"));
    }
    let is_command = before.text.starts_with('\\')
        && !(before.is_letter() || before.is_operator() || before.is_relation());
    before.among("_ ^ ]")
        || is_command && before.nesting() == 0 && !before.among("\\partial \\quad \\\\")
}

/// `{x}`, `{x_1}` and `{-x}` need no braces.
fn drop_braces(tokens: &mut Vec<Token>, open: usize) -> Option<()> {
    let close = closing(tokens, open).filter(|_| tokens[open].is("{"))?;
    let is_simple = match &tokens[open + 1..close] {
        // No bracket is printed, so the sign acts on what comes before.
        [sign, _, ..] if sign.among("+ -") => {
            !tokens.get(close + 1).is_some_and(|next| next.among("^ _"))
        }
        [one] => one.is_letter() || one.is_name() || one.is("\\top"),
        [letter, primes @ ..] if primes.iter().all(|mark| mark.is("'")) => letter.is_letter(),
        [letter, mark, ..] => {
            letter.is_letter()
                && mark.is("_")
                && closing(tokens, open + 3) == Some(close - 1)
                && !tokens.get(close + 1).is_some_and(|next| next.is("_"))
        }
        [] => false,
    };
    is_simple.then(|| {
        tokens.remove(close);
        tokens[open].gap = tokens.remove(open).gap;
    })
}

/// The first token is an accent or a font.
fn mark_letter(tokens: &mut Vec<Token>) -> Option<()> {
    let (mark, mut end) = (tokens[0].clone(), mark_end(tokens));
    if matches!(&tokens[1..], [open, digit, close, ..] if open.is("{") && digit.is_number() && close.is("}"))
    {
        tokens.remove(3);
        tokens.remove(1);
    } else if tokens.get(2).is_some_and(Token::is_operator) || drop_braces(tokens, 1).is_none() {
        end = tokens.get(1)?.place.end;
    }
    let letter = tokens
        .get(1)
        .filter(|own| own.is_letter() || own.among("0 1"))?;
    let written = format!(
        "{}{{{}}}",
        mark.written,
        spell(std::slice::from_ref(letter))
    );
    let text = match letter.is("0") {
        true => "0".into(),
        false => format!("{}{{{}}}", plain(&mark.text), key(&tokens[1..2])),
    };
    let whole = Token {
        text: text.into(),
        written: written.into(),
        place: mark.place.start..end.max(mark.place.end),
        ..mark
    };
    tokens.splice(..2, [whole]);
    Some(())
}

fn mark_end(tokens: &[Token]) -> usize {
    tokens[closing(tokens, 1).unwrap_or(0)].place.end
}

/// `\|` opens a norm unless one is open and an operand ends before it. So does `||`.
fn pair_norms(tokens: &mut Vec<Token>) {
    let is_double = |pair: &[Token]| pair[0].is("|") && pair[1].is("|") && pair[1].gap == Gap::None;
    let doubles = tokens.windows(2).filter(|pair| is_double(pair)).count();
    if 4 * (doubles / 2) == tokens.iter().filter(|token| token.is("|")).count() && doubles > 0 {
        tokens.dedup_by(|next, first| {
            let is_pair = first.is("|") && next.is("|");
            if is_pair {
                *first = first.with("\\|");
            }
            is_pair
        });
    }
    let mut open = Vec::new();
    for at in 0..tokens.len() {
        if !tokens[at].is("\\|") {
            continue;
        }
        let follows_operand =
            at > 0 && !tokens[at - 1].is_operator() && tokens[at - 1].nesting() < 1;
        let is_balanced = |from: &mut usize| {
            at - *from < 600 && tokens[*from..at].iter().map(Token::nesting).sum::<isize>() == 0
        };
        match open.pop_if(|from| follows_operand && is_balanced(from)) {
            Some(from) => {
                tokens[from].text = "\\lVert".into();
                tokens[at].text = "\\rVert".into();
            }
            None => open.push(at),
        }
    }
}
