//! Cuts a formula into rows, and a row into statements.

use super::token::{Gap, Token, among, closing, outermost};

const LAYOUTS: &str = "equation align alignat flalign gather multline eqnarray displaymath math dmath \
    aligned alignedat gathered split array cases dcases IEEEeqnarray";

#[derive(Default)]
pub struct Row {
    pub tokens: Vec<Token>,
    /// It is one of several under a brace.
    pub in_system: bool,
    /// A row that follows may be the rest of it.
    pub may_go_on: bool,
}

/// The rows, each joined to those that only go on with its last side.
pub fn rows(tokens: &[Token]) -> Vec<Row> {
    let (mut rows, mut row) = (Vec::new(), Row::default());
    // For each open environment, whether it only lays rows out.
    let (mut environments, mut values, mut depth) = (Vec::new(), 0, 0);
    let tokens = strip_group(tokens);
    for (at, token) in tokens.iter().enumerate() {
        let follows_operand = row
            .tokens
            .last()
            .is_some_and(|last| !is_separator(last) && !last.is("&"));
        let mut ends_row = token.is("\\\\") && depth == 0;
        if is_between_rows(token) && depth == 0 && values == 0 {
            add(&mut rows, std::mem::take(&mut row));
        }
        match token.environment() {
            Some(name) if token.nesting() == 1 => {
                let is_brace = name.ends_with("cases") || name == "array";
                let is_layout = values == 0
                    && depth == 0
                    && among(name, LAYOUTS)
                    && !(is_brace && (follows_operand || starts_a_side(tokens, at)));
                environments.push(is_layout);
                if is_layout {
                    row.in_system |= is_brace;
                    continue;
                }
                values += 1;
            }
            Some(_) if environments.pop() == Some(true) => (ends_row, depth) = (true, 0),
            Some(_) => values = (values - 1).max(0),
            None if token.is("\\system") && !follows_operand => {
                row.in_system = true;
                continue;
            }
            None if values == 0 && depth > 0 && token.among("\\\\ &") => continue,
            None if values == 0 => depth = (depth + token.nesting()).max(0),
            None => {}
        }
        if ends_row && values == 0 {
            let in_system = row.in_system && token.is("\\\\");
            add(
                &mut rows,
                std::mem::replace(
                    &mut row,
                    Row {
                        in_system,
                        ..Row::default()
                    },
                ),
            );
        } else {
            row.tokens.push(token.clone());
        }
    }
    add(&mut rows, row);
    rows
}

/// `\intertext{…}`
pub fn is_between_rows(token: &Token) -> bool {
    token.words().is_some() && token.written.contains("intertext")
}

/// Whether a relation follows the environment that opens at `at`.
fn starts_a_side(tokens: &[Token], at: usize) -> bool {
    let near = &tokens[..tokens.len().min(at + 2000)];
    closing(near, at)
        .and_then(|close| tokens.get(close + 1))
        .is_some_and(Token::is_link)
}

/// `{a = b}` is `a = b`.
fn strip_group(tokens: &[Token]) -> &[Token] {
    match tokens {
        [open, inside @ .., _] if open.is("{") && closing(tokens, 0) == Some(tokens.len() - 1) => {
            inside
        }
        _ => tokens,
    }
}

fn add(rows: &mut Vec<Row>, mut row: Row) {
    let is_filler = |token: &Token| token.among("& \\quad");
    let Some(start) = row.tokens.iter().position(|token| !is_filler(token)) else {
        return;
    };
    let Some(above) = rows.last_mut() else {
        return rows.push(row);
    };
    let first = &row.tokens[start];
    let end = above
        .tokens
        .iter()
        .rposition(|token| !is_filler(token))
        .unwrap_or(0);
    let last = &above.tokens[end];
    let relation = outermost(&row.tokens).find(|(_, token)| token.is_relation());
    let is_aligned = relation.is_some_and(|(at, _)| at > start && row.tokens[at - 1].is("&"));
    let is_left_open = last.is_operator() || last.is_relation();
    let is_new = first.is("-") && relation.is_some() && start == 0;
    if is_left_open || first.is_operator() && !is_aligned && !is_new {
        // A sign may be written on both sides of the break.
        let repeats = is_left_open && last.text == first.text;
        above.may_go_on |= repeats && first.is("-");
        above.tokens.truncate(end + 1);
        above
            .tokens
            .extend(row.tokens.drain(start + usize::from(repeats)..));
        return;
    }
    let is_closed = is_separator(last) || last.is(".") || above.in_system;
    let is_loose =
        relation.is_none() && !is_separator(first) && !first.is(".") || is_new && !is_aligned;
    above.may_go_on |= is_loose && !is_closed;
    row.may_go_on |= is_new && !is_aligned && !is_closed;
    rows.push(row);
}

fn is_separator(token: &Token) -> bool {
    token.words().is_some()
        || token.among(", ; : \\quad \\iff \\forall \\exists \\land \\lor \\mod")
}

#[derive(Default)]
pub struct Statement {
    pub tokens: Vec<Token>,
    pub column: usize,
    /// It has the `&` that rows are aligned on.
    pub is_aligned: bool,
    /// The separators and words on either side.
    pub before: Vec<Token>,
    pub after: Option<Token>,
}

pub fn statements(row: &[Token]) -> Vec<Statement> {
    let (mut all, mut this) = (Vec::new(), Statement::default());
    let (mut depth, mut aside_end, mut has_relation) = (0, None, false);
    for (at, token) in row.iter().enumerate() {
        let next = row[at + 1..].iter().take(8).find(|next| !next.is("\\quad"));
        let binds = |token: &Token| token.is_relation() || token.is_operator();
        let is_bound = this.tokens.last().is_some_and(binds)
            || next.is_some_and(binds) && !this.tokens.is_empty();
        let is_new = || {
            next.is_some_and(|next| next.is("-"))
                && has_relation
                && row[at..].iter().take(100).any(Token::is_relation)
        };
        let parts = match &*token.text {
            _ if aside_end == Some(at) => true,
            _ if depth > 0 => false,
            "&" if is_bound && !is_new() || this.tokens.is_empty() && next.is_some_and(binds) => {
                this.is_aligned = true;
                continue;
            }
            "\\quad" if is_bound && !is_new() => continue,
            "&" => true,
            "." => {
                next.is_none_or(|next| is_separator(next) || next.is("&"))
                    || row[at + 1].is("\\quad")
                    || row[at + 1].gap == Gap::Wide
            }
            "(" if has_relation && !is_bound_before(&this.tokens) => {
                aside_end = aside(row, at);
                aside_end.is_some()
            }
            _ => is_separator(token),
        };
        if !parts {
            depth = (depth + token.nesting()).max(0);
            has_relation |= depth == 0 && token.is_relation();
            this.tokens.push(token.clone());
            continue;
        }
        if !this.tokens.is_empty() {
            let column = this.column + usize::from(token.is("&"));
            this.after = Some(token.clone());
            all.push(std::mem::replace(
                &mut this,
                Statement {
                    column,
                    ..Statement::default()
                },
            ));
            has_relation = false;
        }
        this.before.push(token.clone());
    }
    if !this.tokens.is_empty() {
        all.push(this);
    }
    all
}

fn is_bound_before(tokens: &[Token]) -> bool {
    tokens
        .last()
        .is_none_or(|last| last.is_relation() || last.is_operator())
}

/// The end of a remark in brackets after a statement: `(x > 0)`, `(\text{by parts})` or a tag.
fn aside(row: &[Token], open: usize) -> Option<usize> {
    let close = closing(row, open)?;
    let inside = &row[open + 1..close];
    let is_last = row
        .get(close + 1)
        .is_none_or(|next| is_separator(next) || next.among(". &"));
    let may_be_call = row[open].gap < Gap::Thin
        && (row[open - 1].is_letter() || row[open - 1].is_name() || row[open - 1].is("}"));
    let is_remark =
        outermost(inside).any(|(_, t)| t.is_order() || t.is("\\in") || t.words().is_some());
    let is_tag = row[open].gap == Gap::Wide
        && matches!(inside, [one] if one.is_number() || one.is("\\cdot"));
    (is_last && (is_tag || is_remark && !may_be_call)).then_some(close)
}

/// Whether each row of this environment can have a number of its own.
pub fn numbers_rows(environment: &str) -> bool {
    matches!(
        environment.trim_end_matches('*'),
        "align" | "alignat" | "flalign" | "gather" | "eqnarray"
    )
}
