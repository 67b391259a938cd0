//! How formulas are found, cut into links, and read.

use super::{assert_verdicts, audit_each};
use veribook::LinkVerdict::{Fails, Holds};

#[test]
fn code_and_comments_hold_no_formula() {
    assert_verdicts(&[
        (
            "`$1+1=3$` and\n\n```\n$1+1=3$\n```\n\n<!-- $1+1=3$ -->\n\n$1+1=2$",
            "h",
        ),
        ("It costs $5 and x = 3 costs $6.", ""),
        (
            "\\documentclass{article}\n% $1+1=3$\n\\begin{document}\n\\verb|$1+1=3$| $1+1=2$\n\\end{document}\n$1+1=3$",
            "h",
        ),
    ]);
}

#[test]
fn a_chain_is_followed_across_rows_and_formulas() {
    assert_verdicts(&[
        (
            r"$$\begin{aligned} 2+2 &= 4 & 3+3 &= 6 \\ &= 5-1 & &= 7-2 \end{aligned}$$",
            "hhhf",
        ),
        (
            r"$$\begin{aligned} (a+b)^2 &= a^2 + 2ab \\ &\quad + b^2 \end{aligned}$$",
            "h",
        ),
        ("$$x(x+1) = x^2+x$$\n\n$$= x + x^2$$", "hh"),
        (r"$1+1=2, \quad 2+2=4 \text{ and } 3+3=7$", "hhf"),
        (r"$0 < 1+1 = 2 \le 3$", "hh"),
    ]);
}

#[test]
fn a_stated_condition_limits_the_points() {
    assert_verdicts(&[
        (r"$\sqrt{x^2} = x$", "s"),
        (r"For $x > 0$, $\sqrt{x^2} = x$.", "h"),
        (r"Let $x, y > 0$. Then $|xy| = xy$.", "h"),
        (r"Pour $x \in ]-1, 0[$, on a $|x| + |x+1| = 1$.", "h"),
        (r"$|x| = x$ if $x \ge 0$, and $|x| = -x$ if $x < 0$.", "hh"),
        (r"For $k > n$, $\binom{n}{k} = 0$.", "h"),
        (r"$\binom{n}{k} = 0$", "s"),
        (r"For $x < 0$, $\sqrt{x^2} + 2x = 3x$.", "f"),
    ]);
}

#[test]
fn what_holds_only_at_the_usual_points_is_not_confirmed() {
    assert_verdicts(&[
        (r"$|x - 100| = 100 - x$", "s"),
        (r"$\min(n, 50) + 1 = n + 1$", "s"),
        (r"$|u_{n+1} - u_n| = u_n - u_{n+1}$", "s"),
        (r"$|z|^2 = z^2$", "s"),
        (r"$AB = BA$", "s"),
        (r"$e^{-1000} = e^{-2000}$", "s"),
        (r"$\sin(\pi x) = 0$", "s"),
        (r"$x(t) = xt$", "s"),
        (r"$\ln(x)^2 = 2\ln x$", "s"),
        (r"$1/2x = x/2$", "s"),
    ]);
}

#[test]
fn a_decimal_is_judged_to_its_printed_digits() {
    assert_verdicts(&[
        (
            r"$\pi \approx 3.1416$, $\pi \approx 3.1415$, $\pi \approx 3.1417$",
            "hsf",
        ),
        (r"$2/3 = 0,67$ et $1/8 \approx 12,5\,\%$", "hh"),
        (r"$0.1 + 0.2 = 0.3$ and $0.1 + 0.2 = 0.4$", "hf"),
        (r"$1/8 \approx 0.13$ and $1/8 \approx 0.12$", "hs"),
        (r"$2^{10} \approx 1000$ and $2^{10} \approx 3000$", "sf"),
        (r"$1.414 \approx 7/5$ and $1024 \approx 10^3$", "ss"),
        (r"$10^{20} + 1 = 10^{20}$", "f"),
        (r"$\sqrt{10^{20} + 1} - 10^{10} = 0$", "s"),
        (r"$1{,}000 \times 3 = 3000$ and $1\,000 + 1 = 1001$", "hh"),
    ]);
}

#[test]
fn other_notations_are_understood() {
    assert_verdicts(&[
        (
            r"$\begin{vmatrix} 1 & a & a^2 \\ 1 & b & b^2 \\ 1 & c & c^2 \end{vmatrix} = (b-a)(c-a)(c-b)$",
            "h",
        ),
        (
            r"$\int_1^2 x\,dx = \left.\frac{x^2}{2}\right|_1^2 = \frac{3}{2}$",
            "hh",
        ),
        (r"${n \choose 2} = {n(n-1) \over 2}$", "h"),
        (r"$2.3.4 = 24$ et $a.b.a = a^2 b$", "hh"),
        (
            r"$\log 1000 = 3$, $\log_2 8 = 3$, $\sin 30^\circ = \frac12$",
            "hhh",
        ),
        (r"$\operatorname{ch}^2 x - \operatorname{sh}^2 x = 1$", "h"),
    ]);
}

#[test]
fn a_unit_is_formatting_but_other_words_are_not() {
    assert_verdicts(&[
        (
            r"$2 \times 4.9 = 9.8\ \mathrm{m/s^2}$ and $2 \times 4.9 = 8.9\,\mathrm{m}$",
            "hf",
        ),
        (r"$3 \times 500 = 1.5\,\mathrm{km}$", "s"),
        (
            r"$\frac{\pi}{4} = 4 \operatorname{acot} 5 - \operatorname{acot} 239$",
            "s",
        ),
        (r"$2 \times 5 = 5 \text{ choose } 2$", "s"),
        (r"Half of $4 + 6 = 5$.", "s"),
        (r"$p = .04 + .01 = .05$", "sh"),
    ]);
}

#[test]
fn moments_are_those_of_any_random_variables() {
    assert_verdicts(&[
        (r"$\operatorname{Var}(X) = E[X^2] - E[X]^2$", "h"),
        (
            r"$Var(aX + b) = a^2 Var(X)$ and $Var(aX + b) = a Var(X)$",
            "hf",
        ),
        (r"$V(X - Y) = V(X) + V(Y) + 2\,\mathrm{Cov}(X, Y)$", "f"),
        (
            r"$E[XY] = E[X] E[Y]$, $E[NX] = N E[X]$ and $E[X + Y] = 2 E[X]$",
            "shs",
        ),
    ]);
}

#[test]
fn an_earlier_definition_is_used() {
    assert_verdicts(&[
        (r"Write $q = 1 - p$. We have $np - np^2 = npq$.", "sh"),
        (r"$y = (x+1)^2$. Hence $y = x^2 + 2x + 1$.", "sh"),
        (r"$y = (x+1)^2$. Hence $y = x^2 - 2x + 1$.", "sf"),
        (r"$y = (x+1)^2$. Another curve is $y = x^2 - 2x + 1$.", "ss"),
    ]);
}

#[test]
fn no_formula_makes_it_hang() {
    let nested = |open: &str, close: &str, depth: usize| {
        format!("${}x{} = 1 + x$", open.repeat(depth), close.repeat(depth))
    };
    let texts = [
        r"$9^{9^{9^{9}}} = 1 + 1$".into(),
        r"$(10^{9})! = (10^9 - 1)! + 1$".into(),
        r"$\sum_{k=1}^{10^{12}} \frac1k = 2 + 3$".into(),
        r"$\sum_{a=1}^\infty \sum_{b=1}^\infty \sum_{c=1}^\infty \frac{1}{a^2 b^2 c^2} = 1 + 1$"
            .into(),
        r"$\int_0^\infty \sin(e^x)\,dx = 1 + 1$".into(),
        r"$\def\a{\a\a} \a = 1 + 1$".into(),
        nested(r"\cot", "", 39),
        nested(r"\frac{d^4}{dx^4}\tan(", ")", 12),
        nested("(", ")", 5000),
        nested(r"\sqrt{", "}", 5000),
        format!("${} = 1$", "x+".repeat(20_000)),
    ];
    for (text, findings) in texts.iter().zip(audit_each(&texts)) {
        let is_skipped =
            matches!(&findings[..], [finding] if ![Holds, Fails].contains(&finding.verdict));
        assert!(is_skipped, "{}", &text[..text.len().min(60)]);
    }
}

#[test]
fn a_chain_goes_on_past_words_between_its_rows() {
    let text = |words: &str| {
        format!(
            r"\documentclass{{article}}\begin{{document}}\begin{{align}} (a+b)^2 &= (a+b)(a+b) \\ \intertext{{{words}}} &= a^2 + 2ab + b^2 \end{{align}}\end{{document}}"
        )
    };
    assert_verdicts(&[
        (&text("and then we multiply out"), "hh"),
        (&text("and then, with $b = a$,"), "hs"),
    ]);
}

#[test]
fn a_macro_may_compare_its_arguments() {
    let start = r"\documentclass{article}
\newcommand{\half}[2][plain]{\ifthenelse{\equal{#1}{plain}}{\frac{#2}{2}}{#2/2 + 1}}
\begin{document}";
    assert_verdicts(&[
        (&format!(r"{start} $\half{{6}} = 3$ \end{{document}}"), "h"),
        (
            &format!(r"{start} $\half[more]{{6}} = 4$ \end{{document}}"),
            "h",
        ),
    ]);
}
