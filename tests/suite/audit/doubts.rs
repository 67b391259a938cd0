//! Kinds of text that are right, and look wrong if their notation is taken at face value.

use super::assert_verdicts;

#[test]
fn products_in_a_group_raise_no_alarm() {
    assert_verdicts(&[
        (r"$u(vv^{-1})u^{-1} = ueu^{-1}$", "s"),
        (r"$t w^3 t^{-1} = t w^3 t$", "s"),
        (r"$(p\;q)(q\;r) = (p\;q\;r)$", "s"),
        (r"The unit obeys $e^3 = e$.", "s"),
        (r"In this group, $b(w^2 b) = b^2 w^{10}$.", "s"),
        (r"$(x^2 y^5)^2 = x^4 y^{9}$", "f"),
    ]);
}

#[test]
fn arithmetic_that_is_true_of_residues_is_skipped_where_they_are_used() {
    let far = "It is a long story. ".repeat(30);
    let text = |start: &str, link: &str| format!("{start}\n\n{far}\n\n${link}$");
    assert_verdicts(&[
        (&text("We count modulo 7.", r"3 \cdot 4 + 1 = 6"), "s"),
        (&text("We count apples.", r"3 \cdot 4 + 1 = 6"), "f"),
        (&text("We count modulo 7.", r"31 \cdot 4 + 1 = 124"), "f"),
        (r"Is it so that $9 \equiv 2 \pmod 4$", "s"),
    ]);
}

#[test]
fn an_operator_is_not_taken_for_a_number() {
    assert_verdicts(&[
        (
            r"$$\frac{D}{Dt}\left(\frac{a}{b} + 2\right) = \frac{1}{b}\frac{Da}{Dt} - \frac{a}{b^2}\frac{Db}{Dt}$$",
            "s",
        ),
        (
            r"$(u \times v) \cdot (u \times w) = (u \cdot u)(v \cdot w) - (u \cdot v)(u \cdot w)$",
            "s",
        ),
        (r"$F(z^2) G(z^2) = (FG)(z^2)$", "s"),
        (r"$\int g\,d\mu = \int (g - c)\,d\mu + c$", "s"),
        (
            r"$S \begin{bmatrix} 0 \\ y \end{bmatrix} = \begin{bmatrix} 0 \\ y \end{bmatrix}$",
            "s",
        ),
        (r"$i + 3\dot i + \ddot i = 0$", "s"),
        (r"$S^1 \times S^1 = T^2$", "s"),
    ]);
}

#[test]
fn a_term_may_vanish_for_a_reason_given_in_words() {
    assert_verdicts(&[
        (
            r"$\langle a, a \rangle + \langle a, b \rangle + \langle b, a \rangle + \langle b, b \rangle = \|a\|^2 + \|b\|^2$",
            "s",
        ),
        (r"$w^2 + 2 p q + q^2 - w^2 = 2 p q$", "s"),
        (
            r"$$\int_0^\pi \sin(jx) \sin(kx)\,dx = 0 \text{ if } j \ne k$$",
            "s",
        ),
    ]);
}

#[test]
fn an_assignment_or_a_rounding_is_no_slip() {
    assert_verdicts(&[
        (r"Repeat $i = i + 1$ until it is done.", "s"),
        (r"$3.1416 (2.17 m)^2 = 14.79 m^2$", "s"),
        (r"$0.61 \cdot 0.05 + 0.39 \cdot 0.11 = 0.03 + 0.04$", "s"),
        (r"The graph has $e = 3$ edges.", "s"),
    ]);
}

#[test]
fn the_columns_of_a_table_are_not_run_together() {
    assert_verdicts(&[
        (
            r"$$\begin{aligned} \cos(\arccos u) &= u & -1 \le u \le 1 \end{aligned}$$",
            "h",
        ),
        (
            r"$$\begin{array}{ccl} 17 & 5 & 2 = 17 - 3 \cdot 5 \\ & & = 17 - 15 \end{array}$$",
            "sh",
        ),
        (
            r"$\begin{bmatrix*}[r] 1 & 2 \\ 3 & 4 \end{bmatrix*} + \begin{bmatrix*}[r] -1 & 0 \\ 0 & 1 \end{bmatrix*} = \begin{bmatrix*}[r] 0 & 2 \\ 3 & 5 \end{bmatrix*}$",
            "h",
        ),
    ]);
}

#[test]
fn a_second_value_for_a_name_may_be_a_second_case() {
    let first = r"For a rod, $$J = M (L + d)^2 - M d^2.$$";
    let second = r"$$J = M L^2 - 2 M L d = M L (L - 2d).$$";
    assert_verdicts(&[
        (&format!("{first} A plate has {second}"), "ssh"),
        (&format!("{first} Hence {second}"), "sfh"),
    ]);
}

#[test]
fn letters_that_do_not_commute_are_not_confirmed_under_an_integral() {
    let text = |lead: &str| {
        format!(r"Let $k = a b$. {lead} $$\int_0^1 f(t) k \,dt = \int_0^1 f(t) b a \,dt.$$")
    };
    assert_verdicts(&[
        (&text("For these operators,"), "ss"),
        (&text("For these numbers,"), "sh"),
    ]);
}

#[test]
fn in_a_text_on_algebra_a_false_identity_is_only_a_suspect() {
    let link = r"$(a + b)^3 = a^3 + 3a^2 b + 3ab^2 - b^3$";
    assert_verdicts(&[
        (
            &format!("A ring has a subring, and a ring has ideals.\n\n{link}"),
            "?",
        ),
        (
            &format!("A box has a lid, and a box has sides.\n\n{link}"),
            "f",
        ),
    ]);
}

#[test]
fn loose_numerals_raise_no_alarm() {
    assert_verdicts(&[
        (r"$0. 731 - 0.701 = 0.030$", "s"),
        (r"$(1. - 0.25) \cdot 8 = 6$", "s"),
        (r"$6 \div 1/2 = 12$", "s"),
        (
            r"The shapes are $(4 \times 3)(3 \times 5) = 4 \times 5$.",
            "s",
        ),
        (r"$61.3 \times 70 = 4300$", "s"),
        (r"$61.3 \times 70 = 4800$", "f"),
    ]);
}

#[test]
fn braces_that_print_nothing_are_no_brackets() {
    assert_verdicts(&[(
        r"$(x + h)^2 - x^2 = \cancel{x^2} + 2xh + h^2 \cancel{- x^2} = 2xh + x^2 {- x^2} + h^2$",
        "hh",
    )]);
}

#[test]
fn a_grouping_that_is_left_to_the_reader_raises_no_alarm() {
    assert_verdicts(&[
        (r"$({20e}^{-1/2})^2 = 147.15$", "s"),
        (r"$\sum_{k=1}^n 6k^2 + 5 = n(n+1)(2n+1) + 5n$", "s"),
        (r"$\sum_{k=1}^n 6k^2 + 5 = n(n+1)(2n+1) + 5$", "h"),
        (r"$(2,0,1)^\top - (1,1,0)^\top = (1,-1,1)^\top$", "s"),
        (r"$a\;(b + c) = ab\;+\;c\;a = a c + a b$", "hh"),
    ]);
}
