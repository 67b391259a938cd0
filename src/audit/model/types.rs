//! The type of each letter, from its declarations and its uses nearby.

use crate::audit::text::{Chain, Paper, prose};
use crate::tex::read::lenient::{Moment, bare_letter, letter_of, moment_named};
use crate::tex::read::notation::Usage;
use crate::tex::token::{Token, among, closing, key, split};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// In chains. Authors reuse letters, so what is seen further away does not count.
const BEFORE: usize = 60;
const AFTER: usize = 8;
/// Declared lengths lapse sooner.
const LENGTHS: usize = 16;

/// A letter with none of these is a real number. It may have several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Whole,
    Function,
    /// A vector if its letter is small, and a matrix if it is a capital.
    Array,
    /// It is transposed somewhere, and so is not known to be symmetric.
    Transposed,
    Random,
    /// It is the one argument of a function somewhere, as `t` is in `f(t)`.
    Argument,
    /// Its derivative is taken somewhere.
    Varying,
    /// The index of a tensor. This holds for the whole file.
    Index,
    /// A set, a group, an operator: `+` and `·` may not mean what they do for numbers.
    Other,
}

const NOUNS: [(Type, &str); 4] = [
    (Type::Whole, "integer integers entier entiers prime primes"),
    (
        Type::Array,
        "matrix matrices matrice vector vectors vecteur vecteurs eigenvector eigenvectors",
    ),
    (
        Type::Other,
        "group groups subgroup subgroups ring rings ideal ideals permutation permutations operator operators \
         subspace subspaces subset subsets sets coset cosets tensor tensors quaternion quaternions string strings \
         endomorphism groupe anneau idéal opérateur opérateurs ensemble tenseur endomorphisme",
    ),
    (Type::Random, "random aléatoire aléatoires"),
];

type Uses = BTreeMap<(Type, String), Vec<usize>>;

/// For each letter, the chains that declare it in a space such as `\mathbb{R}^{m \times n}`, with the lengths.
type Spaces = BTreeMap<String, Vec<(usize, Vec<String>)>>;

/// For each type and letter, the chains that show it.
pub struct Types(Arc<Uses>, Arc<Spaces>);

/// The types as they stand at one chain.
#[derive(Clone, Default)]
pub struct Scope {
    uses: Arc<Uses>,
    spaces: Arc<Spaces>,
    at: usize,
}

impl Types {
    pub fn of(paper: &Paper) -> Self {
        let (mut uses, mut spaces) = (Uses::new(), Spaces::new());
        for (at, chain) in paper.chains.iter().enumerate() {
            let mut found = BTreeSet::new();
            declared(paper, chain, &mut found);
            for side in chain.sides.iter().filter(|side| side.len() < 2000) {
                used(side, chain, &mut found);
            }
            if let Some((letter, lengths)) = space(chain) {
                spaces.entry(letter).or_default().push((at, lengths));
            }
            let applied = Usage::of(chain.sides.iter().map(Vec::as_slice)).applied;
            found.extend(applied.into_iter().map(|family| (Type::Function, family)));
            found
                .into_iter()
                .for_each(|own| uses.entry(own).or_default().push(at));
        }
        Self(Arc::new(uses), Arc::new(spaces))
    }

    pub fn around(&self, at: usize) -> Scope {
        Scope {
            uses: self.0.clone(),
            spaces: self.1.clone(),
            at,
        }
    }
}

impl Scope {
    fn shows(&self, wanted: Type, text: &str) -> bool {
        self.uses.get(&(wanted, text.into())).is_some_and(|chains| {
            let first = chains.partition_point(|&at| at + BEFORE < self.at);
            wanted == Type::Index || chains.get(first).is_some_and(|&at| at <= self.at + AFTER)
        })
    }

    /// Whether the symbol of this name has the type.
    pub fn is(&self, wanted: Type, name: &str) -> bool {
        let letter = letter_of(name);
        wanted == Type::Array && letter.contains("\\mathbf{") || self.shows(wanted, letter)
    }

    /// The lengths with which a vector or a matrix was last declared, if that was just before.
    pub fn lengths(&self, name: &str) -> Option<&[String]> {
        let declared = self.spaces.get(name)?;
        let (at, lengths) =
            declared[..declared.partition_point(|(at, _)| *at <= self.at)].last()?;
        (self.at - at <= LENGTHS).then_some(lengths)
    }

    /// Tells the reader of a chain what the rest of the document shows.
    pub fn inform(&self, usage: &mut Usage, chain: &Chain) {
        let letters = chain
            .sides
            .iter()
            .flatten()
            .filter(|token| token.is_letter());
        for letter in BTreeSet::from_iter(letters.map(|token| &*token.text)) {
            if self.is(Type::Array, letter) {
                let arrays = match bare_letter(letter).is_uppercase() {
                    true => &mut usage.matrices,
                    false => &mut usage.vectors,
                };
                arrays.insert(letter.into());
            }
            usage
                .indexes
                .extend(self.is(Type::Index, letter).then(|| letter.into()));
            let families = [letter.to_owned(), format!("{letter}_")].into_iter();
            let functions = families.filter(|family| {
                self.shows(Type::Function, family) && !usage.bare.contains(family)
            });
            usage.applied.extend(functions.collect::<Vec<_>>());
        }
    }
}

/// The letter of a side that is one letter, with any subscript.
fn lone(side: &[Token]) -> Option<String> {
    let is_lone =
        side.len() == 1 || side.get(1)?.is("_") && closing(side, 2) == Some(side.len() - 1);
    (is_lone && side[0].is_letter()).then(|| side[0].text.to_string())
}

/// `A \in \mathbb{R}^{m \times n}`
fn space(chain: &Chain) -> Option<(String, Vec<String>)> {
    let ([letter], [field, mark, _, lengths @ .., _]) =
        (&chain.sides[0][..], &chain.sides.get(1)?[..])
    else {
        return None;
    };
    (chain.relations[0].is("\\in")
        && field.among("\\mathbb{R} \\mathbb{C} \\mathbf{R}")
        && mark.is("^")
        && closing(&chain.sides[1], 2) == Some(chain.sides[1].len() - 1))
    .then(|| {
        let lengths = split(lengths, |token| token.is("\\cdot")).0;
        (
            letter.text.to_string(),
            lengths.into_iter().map(key).collect(),
        )
    })
}

/// "a matrix $A$", "$A$ is a matrix", `A \in \mathbb{R}^{n \times n}`.
fn declared(paper: &Paper, chain: &Chain, found: &mut BTreeSet<(Type, String)>) {
    let formula = &paper.formulas[chain.formula];
    if let Some(letter) = lone(&chain.sides[0]) {
        let lead: Vec<String> = prose::words(prose::opening(&formula.before))
            .rev()
            .take(2)
            .collect();
        let trail: Vec<String> = prose::words(prose::ending(&formula.after))
            .take(6)
            .collect();
        let is_described = trail
            .first()
            .is_some_and(|verb| among(verb, "is are be est sont un une denotes denote"));
        let described = trail.iter().take_while(|word| {
            is_described && !among(word, "of de in with for to that and dans by")
        });
        let named = lead.iter().take(
            1 + usize::from(
                lead.first()
                    .is_some_and(|word| word.starts_with("variable")),
            ),
        );
        for word in named.chain(described) {
            let types = NOUNS.iter().filter(|(_, nouns)| among(word, nouns));
            found.extend(types.map(|(own, _)| (*own, letter.clone())));
        }
    }
    for (relation, pair) in chain.relations.iter().zip(chain.sides.windows(2)) {
        let [left, right] = [0, 1].map(|at| lone(&pair[at]));
        let start = key(&pair[1][..pair[1].len().min(2)]);
        let mut add = |own: Type, letter: &Option<String>| {
            found.extend(letter.clone().map(|letter| (own, letter)))
        };
        match (&*relation.text, &*relation.written) {
            ("\\in", _)
                if among(&start, "\\mathbb{R}^ \\mathbb{C}^ \\mathbf{R}^")
                    && !key(&pair[1]).contains('+') =>
            {
                add(Type::Array, &left)
            }
            ("\\in", _) if among(&start, "\\mathbb{N} \\mathbb{Z} \\mathbf{N} \\mathbf{Z}") => {
                add(Type::Whole, &left)
            }
            ("\\in", _) => add(Type::Other, &right),
            (_, "\\subset" | "\\subseteq" | "\\supset" | "\\supseteq") => {
                [left, right].iter().for_each(|own| add(Type::Other, own))
            }
            (_, "\\sim") if pair[1].iter().any(|token| token.is("(")) => add(Type::Random, &left),
            ("=", _) if start.starts_with("\\{") => add(Type::Other, &left),
            ("=", _)
                if start.contains("matrix}") && !start.contains("vmatrix")
                    || start.ends_with("\\begin{array}") =>
            {
                add(Type::Array, &left)
            }
            _ => {}
        }
    }
}

fn used(side: &[Token], chain: &Chain, found: &mut BTreeSet<(Type, String)>) {
    let is_greek =
        |token: &Token| token.is_letter() && token.text.starts_with(|c| ('α'..='ω').contains(&c));
    let sees = |at: usize, list: &str| side.get(at).is_some_and(|token| token.among(list));
    // `T` is a transpose only if it is never anything but a superscript.
    let is_time = || {
        let mut places = chain
            .sides
            .iter()
            .flat_map(|side| (0..side.len()).map(move |at| (side, at)));
        places.any(|(side, at)| {
            side[at].is("T")
                && !(at > 2
                    && side[at - 2].is("^")
                    && !side[at - 3].is("}")
                    && side.get(at + 1).is_some_and(|t| t.is("}")))
        })
    };
    let transposes = |at: usize| {
        sees(at, "^")
            && sees(at + 3, "}")
            && (sees(at + 2, "\\top") || sees(at + 2, "T") && !is_time())
    };
    for (at, token) in side.iter().enumerate() {
        let mut add = |own: Type, token: &Token| found.insert((own, token.text.to_string()));
        if token.is("(")
            && let Some(close) =
                closing(side, at).filter(|close| close - at < 12 && transposes(close + 1))
        {
            let inside = &side[at + 1..close];
            if matches!(inside, [a, .., b] if a.is_letter() && b.is_letter())
                && inside.iter().all(|t| t.is_letter() || t.among("+ -"))
            {
                let latin = inside.iter().filter(|t| t.is_letter() && !is_greek(t));
                for letter in latin {
                    add(Type::Array, letter);
                }
            }
        }
        if !token.is_letter() {
            continue;
        }
        let after = 1 + if sees(at + 1, "_") {
            closing(side, at + 2).unwrap_or(at)
        } else {
            at
        };
        if transposes(after) {
            add(Type::Array, token);
            add(Type::Transposed, token);
        }
        let is_set_operation =
            |at: usize| sees(at, "\\cup \\cap \\setminus \\circ \\otimes \\oplus");
        if is_set_operation(after) || at > 0 && is_set_operation(at - 1) && !sees(after, "(") {
            add(Type::Other, token);
        }
        if at > 1
            && sees(after, "] )")
            && sees(at - 1, "[ (")
            && side[at - 2].text.len() > 1
            && moment_named(&side[at - 2].text) == Some(Moment::Mean)
        {
            add(Type::Random, token);
        }
        if at > 1 && sees(at - 1, "(") && sees(at + 1, ")") && side[at - 2].is_letter() {
            add(Type::Argument, token);
        }
        if at > 2 && sees(at - 1, "d \\partial") && sees(at - 3, "\\frac") {
            add(Type::Varying, token);
        }
        if at > 1
            && sees(at - 2, "_ ^")
            && sees(at + 2, "}")
            && is_greek(token)
            && is_greek(&side[at + 1])
            && at > 2
            && !sees(at - 3, "e")
        {
            add(Type::Index, token);
            add(Type::Index, &side[at + 1]);
        }
        if let Some(inside) = token.text.strip_prefix("\\dot{") {
            found.insert((Type::Varying, inside.replacen('}', "", 1)));
        }
    }
}
