//! What the words around a formula say about it, in English or French.

use super::prose::{ending, is_heading, words};
use crate::tex::normalize::is_connective;
use crate::tex::token::among;

const CONJECTURING: &str =
    "if iff unless whether suppose supposing assume assuming si ssi supposons";
const SUPPOSING: &str = "when whenever let set put setting letting define defined where with provided \
    given lorsque quand posons pose posant où avec définit défini définie case cas";
/// These pose the formula that comes next.
const CONSTRAINING: &str = "satisfy satisfies satisfying satisfied condition conditions constraint \
    constraints require requires requiring impose imposing such must need want equate equating only \
    exactly vérifie vérifiant vérifient satisfait contrainte impose tel telle tels telles faut doit veut voulons seulement";
/// These pose every formula of their sentence.
const SOLVING: &str = "solve solves solving solved solution solutions determine intersect \
    intersection meet equilibrium résoudre résolvons résout résolution résolvez trouver trouvez \
    déterminer déterminez cherche cherchons équilibre";
const DENYING: &str = "contradiction contradicts contradicting absurd absurdity false falsely wrong \
    wrongly incorrect incorrectly mistake mistakes mistaken mistakenly erroneous erroneously error \
    errors fallacy impossible nonsense untrue not never cannot isn doesn don would tempting naive naively \
    misconception disprove refute students student pupils guess might believe think fails misprint typo slip claimed prétend absurde faux fausse erreur erreurs erroné erronée contredit pas \
    jamais aurait serait donnerait tort élève élèves croire penser";
const CONCLUDING: &str = "so thus hence therefore consequently gives get obtain simplifies simplifying \
    factoring factorising factorizing expanding finally becomes words ainsi donc soit où obtient \
    finalement encore dire suite";
const ASSERTING: &str = "have has that so thus hence then therefore since because as but and also now \
    get gets obtain obtains find finds write gives give yields shows is are from using use by clearly \
    indeed finally moreover similarly recall note compute formula fact lemma que qu donc alors ainsi or \
    et car comme puisque puis vient obtient trouve donne écrit où formule effet plus de";
const ANNOUNCING: &[&str] = &[
    "identit",
    "expand",
    "expansion",
    "simplif",
    "factoris",
    "factoriz",
    "factoring",
    "factors as",
    "rewrit",
    "développ",
    "réécri",
    "completing the square",
    "for all",
    "for every",
    "for any",
    "for each",
    "pour tou",
    "quel que",
    "quels que",
];
const RESIDUES: &[&str] = &[
    "modulo",
    "modular",
    "mod ",
    "mod}",
    "mod{",
    "pmod",
    "bmod",
    "congruen",
    "finite field",
    "corps fini",
    "characteristic 2",
    "characteristic $",
    "characteristic two",
    "caractéristique 2",
    "caractéristique $",
    "mathbb{f}",
    "mathbb f",
    "mathbb{z}/",
    "mathbb z/",
    "mathbb{z}_",
    "gf(",
];
const OTHER_ARITHMETIC: &[&str] = &[
    "boole",
    "booléen",
    "idempoten",
    "tropical",
    "max-plus",
    "quaternion",
    "binary",
    "binaire",
    "in base",
    "en base",
    "octal",
    "hexadecimal",
    "floating",
    "flottant",
    "xor",
    "ordinal",
    "adic",
    "clock",
    "dial",
    "horloge",
    "indicator",
    "indicatrice",
    "projection",
    "projecteur",
    "nilpoten",
    "legendre symbol",
    "jacobi symbol",
    "integer division",
    "division entière",
];

/// What a whole file speaks of.
pub struct Topics {
    pub symmetric_matrices: bool,
    /// Arithmetic modulo a number.
    pub residues: bool,
    /// Groups, rings or operators, whose products need not commute.
    pub groups: bool,
    pub operations: bool,
    /// Groups, rings or fields, so often that they are its subject.
    pub algebra: bool,
}

impl Topics {
    pub fn of(text: &str) -> Self {
        const SYMMETRIC: &[&str] = &[
            "symmetric",
            "symétrique",
            "definite",
            "semidefinite",
            "covariance",
            "hermiti",
            "hessian",
        ];
        const ALGEBRA: &str = "ring rings subring subgroup subgroups abelian homomorphism homomorphisms \
            coset cosets monoid ideals anneau anneaux abélien morphisme monoïde";
        let terms = words(text).filter(|word| among(word, ALGEBRA)).count();
        Self {
            symmetric_matrices: mentions(text, SYMMETRIC),
            residues: mentions(text, RESIDUES),
            groups: names_a_structure(text),
            operations: mentions(text, &["binary operation", "loi de composition"]),
            algebra: terms > 2 + text.len() / 10_000,
        }
    }
}

fn has_word(text: &str, list: &str) -> bool {
    words(text).any(|word| among(&word, list))
}

/// Whether a word starts with one of these.
fn mentions(text: &str, stems: &[&str]) -> bool {
    let text = text.to_lowercase().replace("\\operatorname", "");
    let starts_word = |at: usize| !text[..at].ends_with(char::is_alphabetic);
    stems
        .iter()
        .any(|stem| text.match_indices(stem).any(|(at, _)| starts_word(at)))
}

fn ends_in(lead: &str, list: &str) -> bool {
    let mut last = words(lead)
        .rev()
        .filter(|word| !among(word, "that que qu we on now l"));
    last.next().is_some_and(|word| among(&word, list))
}

/// Whether these words only join a formula to the one before.
pub fn only_joins(lead: &str) -> bool {
    words(lead).all(|word| among(&word, "and or et ou"))
}

/// Whether these words bring in what may well be false: "if", "suppose that".
pub fn conjectures(lead: &str) -> bool {
    ends_in(lead, CONJECTURING)
}

/// Whether these words bring in a hypothesis, or an equation that only some values satisfy.
pub fn supposes(lead: &str) -> bool {
    let names_it = words(lead).rev().take(3).any(|word| {
        among(
            &word,
            "equation equations équation équations system système recurrence statement proposition assertion énoncé",
        )
    });
    let is_hence = lead.contains("'où") || lead.contains("’où");
    conjectures(lead)
        || ends_in(lead, SUPPOSING) && !is_hence
        || names_it && !lead.contains(['(', '{', '@'])
        || has_word(lead, CONSTRAINING) && !announces(lead)
}

/// Whether these words do something to the number that follows: "half of".
pub fn operates(lead: &str) -> bool {
    ends_in(lead, "of times twice plus minus over de fois moins sur") && !lead.contains("e plus")
}

/// Whether these words bring in the reason for something else: "because".
pub fn gives_a_reason(lead: &str) -> bool {
    ends_in(lead, "because since car puisque comme")
}

/// Whether these words, if there are any, bring in a fact: "we have", "note that".
pub fn asserts(lead: &str) -> bool {
    let lead = lead.trim_end_matches(|c: char| c.is_whitespace() || "*_~".contains(c));
    let last = words(lead)
        .next_back()
        .filter(|word| word.len() > 1 && !lead.ends_with([',', ':', ')', '|', '}']));
    last.is_none_or(|word| among(&word, ASSERTING))
}

/// Whether a sentence that starts so sets the stage for the next: "Let x > 0."
pub fn introduces(preamble: &str) -> bool {
    words(preamble).take(2).any(|word| {
        among(
            &word,
            "let suppose assume fix take soit soient supposons fixons",
        )
    })
}

/// Whether the words after a formula bring in its condition.
pub fn qualifies(trail: &str) -> bool {
    words(trail).take(2).any(|word| {
        among(
            &word,
            "if for when whenever where provided si pour lorsque quand où",
        )
    })
}

/// Whether they say that it holds only in some cases.
pub fn restricts(trail: &str) -> bool {
    let list = "if when whenever provided unless si lorsque quand";
    words(trail).next().is_some_and(|word| among(&word, list))
}

/// Whether a sentence asks for the values that make its formulas true.
pub fn asks(preamble: &str) -> bool {
    let words: Vec<String> = words(preamble).collect();
    let is_order = |at: usize| {
        words[at] == "find" && (at == 0 || !among(&words[at - 1], "we you then thus also now"))
    };
    let is_question = |pair: &[String]| {
        among(&pair[0], "for pour") && among(&pair[1], "which what quel quels quelle quelles")
            || among(&pair[0], "a une") && among(&pair[1], "root racine")
            || among(&pair[0], "root roots zeros racine racines") && among(&pair[1], "of de")
    };
    let is_demand = words.last().is_some_and(|last| among(last, "that que qu"))
        && has_word(
            preamble,
            "must need want choose pick faut veut choisir choisit",
        );
    is_demand
        || has_word(preamble, SOLVING)
        || (0..words.len()).any(is_order)
        || words.windows(2).any(is_question)
}

/// Whether the words after a formula treat it as an equation to solve.
pub fn solves(trail: &str) -> bool {
    let list = "solution solutions root roots only iff exactly precisely forces racine racines seulement ssi";
    words(trail).take(8).any(|word| among(&word, list))
}

/// Whether the next sentence does: "Solving for x gives".
pub fn goes_on_to_solve(after: &str) -> bool {
    let words: Vec<String> = words(next_sentence(after)).take(7).collect();
    let points_back = words
        .first()
        .is_some_and(|word| among(word, "this its the it solving cette ses les elle la l en"));
    let satisfies = words
        .iter()
        .any(|word| among(word, "satisfies satisfy vérifie"));
    satisfies && words.iter().any(|word| among(word, "it this no aucun"))
        || points_back
            && words.iter().any(|word| {
                among(
                    word,
                    "solving solution solutions roots racines résolvant equation équation",
                )
            })
}

fn next_sentence(after: &str) -> &str {
    ending(after.trim_start_matches(['.', ' ', '\n']))
}

/// Whether a sentence or a heading governs each formula of the list under it.
pub fn heads_a_list(sentence: &str) -> bool {
    match is_heading(sentence) {
        true => asks(sentence),
        false => {
            sentence.trim_end().trim_end_matches('*').ends_with(':')
                || mentions(
                    sentence,
                    &["following", "suivant", "these", "each", "below"],
                )
        }
    }
}

/// Whether these words may say that a statement is false.
pub fn denies(text: &str) -> bool {
    let words: Vec<String> = words(text).collect();
    let is_harmless = |at: usize| {
        let next = words
            .get(at + 1)
            .is_some_and(|next| among(next, "hard difficult difficile zero nul term function"));
        next || at > 0
            && among(
                &words[at - 1],
                "standard squared relative le de du un chaque",
            )
    };
    (0..words.len()).any(|at| among(&words[at], DENYING) && !is_harmless(at))
}

/// Whether a sentence that follows takes a statement back: "This is absurd."
pub fn retracts(after: &str) -> bool {
    let list = "contradiction contradicts absurd absurde false faux wrong incorrect mistake impossible contredit nonsense";
    let words: Vec<String> = words(next_sentence(after)).take(8).collect();
    let openers = "this that which it but however a contradiction absurd wrong false ce c ceci cela mais or absurde faux";
    words.first().is_some_and(|word| among(word, openers))
        && words.iter().any(|word| among(word, list))
}

/// "Its general solution is"
pub fn names_a_solution(lead: &str) -> bool {
    has_word(lead, "solution solutions root roots racine racines")
}

pub fn concludes(lead: &str) -> bool {
    has_word(lead, CONCLUDING) && !supposes(lead) || lead.contains("i.e.")
}

/// Whether these words say that a statement holds for all values, or that it rewrites an expression.
pub fn announces(text: &str) -> bool {
    mentions(text, ANNOUNCING)
}

/// Whether a number or a function may be special in a way that no formula states.
pub fn speaks_of_symmetry(text: &str) -> bool {
    has_word(text, "even odd pair impair paire impaire")
        || mentions(text, &["period", "périod", "symmetr", "symétri"])
}

/// Whether these words say that a number comes from a method that is not exact.
pub fn estimates(preamble: &str) -> bool {
    let stems = [
        "approximation",
        "estimat",
        "approché",
        "stirling",
        "taylor",
        "simpson",
        "trapez",
        "trapèz",
        "newton",
        "euler's method",
        "simulat",
        "linearis",
        "lineariz",
    ];
    mentions(preamble, &stems)
        || has_word(preamble, "terms termes order ordre iterations itérations")
}

pub fn speaks_of_remainders(trail: &str) -> bool {
    has_word(trail, "remainder remainders reste left")
}

pub fn defines_an_operation(surroundings: &str) -> bool {
    mentions(
        surroundings,
        &["defin", "défini", "operation", "opération", "loi "],
    )
}

pub fn denies_symmetry(text: &str) -> bool {
    mentions(
        text,
        &[
            "skew",
            "antisym",
            "anti-sym",
            "non-sym",
            "nonsym",
            "not sym",
            "asymmetric",
        ],
    )
}

/// Whether a sentence sets its formulas where products need not commute.
pub fn names_a_structure(preamble: &str) -> bool {
    has_word(
        preamble,
        "group ring operators quaternions groupe anneau opérateurs",
    )
}

/// Whether `1 + 1` may not be 2 here.
pub fn has_other_arithmetic(surroundings: &str) -> bool {
    mentions(surroundings, RESIDUES) || mentions(surroundings, OTHER_ARITHMETIC)
}

/// Whether a unit may come first in these words.
pub fn may_be_unit(trail: &str) -> bool {
    let trail = trail.trim_start_matches([' ', '~', '\u{a0}']);
    trail.starts_with(['%', '\\', '°', '€', '‰'])
        || trail.starts_with(char::is_alphabetic)
            && words(trail)
                .next()
                .is_some_and(|word| !is_connective(&word))
}
