//! What a link may rest on, and when one that is false is called a slip.

use super::{assert_verdicts, audit_each};

#[test]
fn a_link_may_follow_from_earlier_equations() {
    let steady =
        r"At the steady state $$\beta S I = (\gamma + \mu) I.$$ Dividing by $\beta I$ gives";
    let sum = r"Define $T_r(n) = \sum_{j=1}^n j(j+r)$. The first case is";
    assert_verdicts(&[
        (
            &format!(r"{steady} $$S = \frac{{\gamma + \mu}}{{\beta}}.$$"),
            "sh",
        ),
        (
            &format!(r"{steady} $$S = \frac{{\gamma - \mu}}{{\beta}}.$$"),
            "sf",
        ),
        (
            &format!(r"{sum} $$T_1(n) = \frac{{n(n+1)(n+2)}}{{3}}.$$"),
            "sh",
        ),
        (
            &format!(r"{sum} $$T_1(n) = \frac{{n(n+1)(n+3)}}{{3}}.$$"),
            "sf",
        ),
        (
            r"Let $u_{n+1} = a u_n + b$. Then $u_{n+2} = a^2 u_n + ab + b$.",
            "sh",
        ),
        (
            r"With $\lambda = 2$ and $\mu = 3$, the load is $\lambda/\mu \approx 0.67$.",
            "ssh",
        ),
        (r"The cost is $a(1 - q) = ap$, where $q = 1 - p$.", "hs"),
    ]);
}

#[test]
fn a_solution_is_put_into_its_equation() {
    assert_verdicts(&[
        (
            r"Consider $y' + 3y = 6$. Its general solution is $y = 2 + Ce^{-3t}$.",
            "sh",
        ),
        (
            r"Consider $y' + 3y = 6$. Its general solution is $y = 2 + Ce^{3t}$.",
            "sf",
        ),
        (
            r"Solve $x^2 + bx + c = 0$. We get $x = \frac{-b \pm \sqrt{b^2 - 4c}}{2}$.",
            "sh",
        ),
    ]);
}

#[test]
fn a_value_that_has_lapsed_excuses_no_slip() {
    assert_verdicts(&[
        (
            r"It is 1 when $n = 0$. Next, $$\sum_{k=1}^n k = \frac{n(n-1)}{2}.$$",
            "sf",
        ),
        (
            r"取 $n = 0$ 即可。于是 $$\sum_{k=1}^n k = \frac{n(n-1)}{2}$$",
            "sf",
        ),
        // The ends of the chain agree, and that says nothing for its middle.
        (
            r"We have $y = 2a + 2b$. Later, $y = 2(a - b) = 2a + 2b$.",
            "ssf",
        ),
    ]);
}

#[test]
fn a_step_fails_however_far_it_is_from_the_truth() {
    assert_verdicts(&[
        (
            r"Expanding, we get $$(u+3)^2 - (u-1)^2 = u^2+6u+9-(u^2-2u+1) = 4u+10.$$",
            "hf",
        ),
        (
            r"$$(a+b)^2 - 4ab = a^2 - 2ab + b^2 = (a + 3b)(2a - b)$$",
            "hf",
        ),
        (
            r"Revenue is the area under the price curve: $$\int_0^v (a - b u)\,du = a v + \tfrac12 b v^2$$",
            "f",
        ),
        // Here `r` may stand for the quotient.
        (
            r"$$r + (1 - r)(a - b) = (1 - r)(a - b) + r = (1 - a/b)(a - b) + r$$",
            "hs",
        ),
    ]);
}

#[test]
fn a_slip_is_reported_once_and_mended_where_it_is() {
    let findings =
        audit_each(&[r"$$(x + 2)(x + 3) = x^2 + 3x - 2x + 6 = x^2 + 5x + 6$$"]).remove(0);
    let repairs = Vec::from_iter(findings.iter().map(|finding| finding.repair.as_deref()));
    assert_eq!(repairs, [Some("(x + 2)(x + 3) = x^2 + 3x + 2x + 6"), None]);
    assert!(findings[1].reason.contains("shares a side"));
}

#[test]
fn other_things_than_numbers_raise_no_alarm() {
    assert_verdicts(&[
        (
            r"Let $u$ and $v$ be signals and $w$ a character. Then $(w u) \ast (w v) = w \cdot (u \ast v)$.",
            "s",
        ),
        (
            r"Classes of the quotient are added by $(r+J)+(s+J) = (r+s)+J$.",
            "s",
        ),
        (
            r"A shuffle is written in cycle notation: $\tau = (142)(35) = (421)(53)$.",
            "ss",
        ),
        (
            r"Write $\pi(m)$ for the period. We have $\pi(3^e) = 8 \cdot 3^{e-1}$.",
            "s",
        ),
        (r"The mean is linear, so $E(cY + d) = c \cdot EY + d$.", "h"),
        (
            r"With $g_{\mu\nu}$, we have $R^{\mu}_{0 \mu 0} + R^{\mu}_{0 \mu 0} = 2R^{\nu}_{0 \nu 0}$.",
            "s",
        ),
        (
            r"The shift starts at 10 am and so ends at $10+4+3 = 5$ pm.",
            "s",
        ),
        (
            r"The trial digit is $7900/990 = 7$, and the rest is carried.",
            "s",
        ),
        (
            r"1. Let $Q(n)$ be the statement $3 + 6 + 9 + \cdots + 3n = 3n(n-1)/2$.",
            "s",
        ),
    ]);
}

#[test]
fn what_is_true_in_its_context_raises_no_alarm() {
    let cited = r"$$H^2 = H \label{eq:h}$$ It is used twice. We go on.
$$\begin{split} M &= (u_n - H)(u_n + 3H) \\ &= u_n^2 + 3u_nH - u_nH - 3H^2 \\
&\overset{\eqref{eq:h}}{=} u_n^2 + 2u_nH - 3H \end{split}$$";
    assert_verdicts(&[
        (cited, "sshh"),
        (
            r"Here $n < -1/5$. It is slow. So $$G = 2 - 5\frac{1+n}{2} = \frac{-1-5n}{2} = \left|\frac{1+5n}{2}\right|$$",
            "shs",
        ),
        (
            r"$$T = \frac{1}{\sqrt{2k}} \int_0^1 b\,\mathrm{d}u \left[\frac{1}{b}\left(\frac{2}{u}-1\right)\right]^{-1/2} = \sqrt{\frac{b^3}{2k}} \int_0^1 \mathrm{d}u \sqrt{\frac{u}{2-u}}$$",
            "sh",
        ),
    ]);
}

#[test]
fn a_condition_on_an_unknown_function_is_no_slip() {
    assert_verdicts(&[
        (
            r"$\frac{d^4 x}{dt^4} = 0$ and $\lim_{t\to\infty} e^{-st}g(t) = 0$",
            "ss",
        ),
        (r"$\sum_{j=0}^{m}\binom{m+1}{j}B_j = 0$", "s"),
        (
            r"$\lim_{N\to \infty} (c - a_{N - 1}) = c - \lim_{N \to \infty} a_N$",
            "s",
        ),
        (
            r"$\lim_{h\to\infty} \frac{1 - e^{-sh}}{s} = \frac{1}{s}$",
            "s",
        ),
        (
            r"$$z = \sum_{j=0}^\infty e^{-a}\frac{a^j}{j!} z^j = e^{a(z-1)}$$",
            "sh",
        ),
        // It meets the condition, which does not make it the solution.
        (r"We need $v(0) = 1$. We get $v(x) = e^{3x} + x$.", "ss"),
    ]);
}

#[test]
fn a_member_that_the_ends_of_its_chain_do_without_fails() {
    assert_verdicts(&[
        (
            r"$$\frac{a}{b + c} = \frac{a}{b + c} \cdot \frac{a - c}{b - c} = \frac{a(b - c)}{b^2 - c^2}$$",
            "fs",
        ),
        // Here `r` may stand for the quotient.
        (r"$$\frac{2a}{b} + 2 = 2r + 2 = \frac{2(a + b)}{b}$$", "ss"),
    ]);
}

#[test]
fn a_factor_that_is_written_twice_is_mended() {
    let findings = audit_each(&[r"$$c = \frac{r s_1 s_2}{s_1 s_1} = r$$"]).remove(0);
    assert_eq!(findings[1].verdict, veribook::LinkVerdict::Fails);
    assert!(findings[1].repair.as_ref().unwrap().contains("s_2}"));
}
