//! Matrices, sums over sets, distributions, limits and the like: each true, and with a slip.

use super::{assert_verdicts, audit_each, count};
use veribook::LinkVerdict::Holds;

#[test]
fn matrices_that_are_written_out_are_multiplied() {
    let product =
        r"\begin{pmatrix} 1 & 2 \\ 0 & 3 \end{pmatrix}\begin{pmatrix} 2 & 0 \\ 1 & 1 \end{pmatrix}";
    assert_verdicts(&[
        (
            &format!(r"$${product} = \begin{{pmatrix}} 4 & 2 \\ 3 & 3 \end{{pmatrix}}$$"),
            "h",
        ),
        (
            &format!(r"$${product} = \begin{{pmatrix}} 4 & 2 \\ 3 & 4 \end{{pmatrix}}$$"),
            "f",
        ),
        (
            r"$\det\begin{bmatrix} a & b \\ c & d \end{bmatrix} = ad - bc$",
            "h",
        ),
        (
            r"$\begin{bmatrix} 1 & t \\ 0 & 1 \end{bmatrix}^{-1} = \begin{bmatrix} 1 & -t \\ 0 & 1 \end{bmatrix}$",
            "h",
        ),
        (
            r"$[1, 2]^\top + [3, 4]^\top = \begin{bmatrix} 4 \\ 6 \end{bmatrix}$",
            "h",
        ),
    ]);
}

#[test]
fn letters_that_are_matrices_do_not_commute() {
    let form = r"For vectors $u, v$ and a symmetric matrix $K$, $$(u-v)^\mathrm{T} K (u-v) = u^\mathrm{T} K u -";
    assert_verdicts(&[
        (r"$(AB)^\top = B^\top A^\top$", "h"),
        (r"$(AB)^\top = A^\top B^\top$", "s"),
        (
            r"$(\mathbf{A}\mathbf{B})^{-1} = \mathbf{B}^{-1}\mathbf{A}^{-1}$",
            "h",
        ),
        (
            r"$(\mathbf{A} + \mathbf{B})^2 = \mathbf{A}^2 + 2\mathbf{A}\mathbf{B} + \mathbf{B}^2$",
            "s",
        ),
        (r"$\operatorname{tr}(AB) = \operatorname{tr}(BA)$", "h"),
        (r"$\det(A + B) = \det A + \det B$", "s"),
        (
            r"$\|x + y\|^2 = \|x\|^2 + 2\langle x, y\rangle + \|y\|^2$",
            "h",
        ),
        (
            r"$\|x + y\|^2 = \|x\|^2 - 2\langle x, y\rangle + \|y\|^2$",
            "f",
        ),
        (r"$\|x\|_1 = \|x\|_2$ and $\|xy\| = \|x\| \|y\|$", "ss"),
        (
            &format!(r"{form} 2u^\mathrm{{T}} K v + v^\mathrm{{T}} K v.$$"),
            "h",
        ),
        (
            &format!(r"{form} u^\mathrm{{T}} K v + v^\mathrm{{T}} K v.$$"),
            "f",
        ),
    ]);
}

#[test]
fn a_sum_over_a_set_is_linear_and_no_more() {
    let sum = r"We have $$\sum_{s \in S} w(s)\left(2 - \frac{w(s)}{v(s)}\right) = 2\sum_{s \in S} w(s) - \sum_{s \in S}";
    assert_verdicts(&[
        (&format!(r"{sum} \frac{{w(s)^2}}{{v(s)}}.$$"), "h"),
        (&format!("{sum} v(s).$$"), "f"),
        (
            r"Expanding, $$\sum_i (a_i - b_i)^2 = \sum_i a_i^2 - 2\sum_i a_i b_i + \sum_i b_i^2.$$",
            "h",
        ),
        (
            r"Expanding, $$\sum_i (a_i - b_i)^2 = \sum_i a_i^2 + 2\sum_i a_i b_i + \sum_i b_i^2.$$",
            "f",
        ),
        (
            r"$\sum_{i \in A} x_i = \sum_{i \in B} x_i$ and $\sum_i 1 = 3$",
            "ss",
        ),
        (r"$\sum_x p(x)(f(x) + c) = \sum_x p(x) f(x) + c$", "s"),
        (
            r"$\int_\Omega (f(x) + 2g(x))\,dx = \int_\Omega f(x)\,dx + 2\int_\Omega g(x)\,dx$",
            "h",
        ),
        (
            r"$\sum_{n \ge 0} a_n x^{n+1} = \sum_{n \ge 1} a_{n-1} x^n$",
            "h",
        ),
        (
            r"$\max_a (f(a) + 2a) = \max_b (2b + f(b))$ and $\max_a f(a) = f(2)$",
            "hs",
        ),
    ]);
}

#[test]
fn a_named_distribution_gives_its_moments() {
    assert_verdicts(&[
        (
            r"Let $X \sim \mathrm{Poisson}(\lambda)$. Then $\mathrm{E}(X^2) = \lambda^2 + \lambda$.",
            "h",
        ),
        (
            r"Let $X \sim \mathrm{Poisson}(\lambda)$. Then $\mathrm{E}(X^2) = \lambda^2 - \lambda$.",
            "f",
        ),
        (
            r"Let $X \sim \mathrm{Bin}(n, p)$. Then $\mathrm{Var}(X) = np(1-p)$.",
            "h",
        ),
        (
            r"Let $T \sim \mathrm{Exp}(2)$. Then $P(T > 1) = e^{-2}$.",
            "h",
        ),
        (
            r"$P(A \mid B) P(B) = P(B \mid A) P(A)$ and $P(A \mid B) = P(B \mid A)$",
            "hs",
        ),
        (
            r"$\mathbb{E}[X + 2Y \mid Z] = \mathbb{E}[X \mid Z] + 2\mathbb{E}[Y \mid Z]$",
            "h",
        ),
        (r"$\mathbb{E}[X \mid Z] = \mathbb{E}[X]$", "s"),
    ]);
}

#[test]
fn limits_and_expansions_are_computed() {
    assert_verdicts(&[
        (
            r"We have $$\lim_{h \to 0} \frac{1 - \cos h}{h^2} = \frac12.$$",
            "h",
        ),
        (
            r"We have $$\lim_{h \to 0} \frac{1 - \cos h}{h} = \frac12.$$",
            "f",
        ),
        (
            r"$\lim_{n \to \infty} (1 + x/n)^n = e^x$ and $\lim_{x \to 0^+} 1/x = \infty$",
            "hh",
        ),
        (r"$\lim_{n \to \infty} a_n = 0$", "s"),
        (
            r"To second order, $$\sqrt{1+u} \approx 1 + \frac{u}{2} - \frac{u^2}{8}.$$",
            "h",
        ),
        (
            r"To second order, $$\sqrt{1+u} \approx 1 + \frac{u}{2} + \frac{u^2}{8}.$$",
            "f",
        ),
        (r"$e^x = 1 + x + O(x^2)$ and $e^x = 1 + x + o(x^2)$", "hf"),
        (r"$e^x = 1 + 2x + O(x^2)$", "s"),
        (r"$n^2 = O(n)$", "s"),
    ]);
}

#[test]
fn congruences_and_inequalities_are_tried() {
    assert_verdicts(&[
        (r"We have $3^{5} \equiv 5 \pmod 7$.", "h"),
        (r"We have $3^{5} \equiv 4 \pmod 7$.", "f"),
        (
            r"$(a+b)^p \equiv a^p + b^p \pmod{p}$ and $(a+b)^m \equiv a^m + b^m \pmod{m}$",
            "hs",
        ),
        (r"$x^2 \equiv 1 \pmod 8$", "s"),
        (r"For all $u > 0$ we have $\ln(1+u) \ge u$.", "f"),
        // Points cannot show that it holds.
        (r"For all $u > 0$ we have $\ln(1+u) \le u$.", ""),
        (r"So $2^{10} > 10^3$, and $2^{10} < 10^3$.", "hf"),
    ]);
}

#[test]
fn what_is_not_understood_is_equal_only_to_itself() {
    assert_verdicts(&[
        (r"$2(\nabla f) + 3(\nabla f) = 5(\nabla f)$", "h"),
        (r"$a \circ (b + c) = a \circ b + a \circ c$", "s"),
        (
            r"$\frac{\delta P}{P} = \frac{\delta V}{V}$ and $\frac{dx}{x} = \frac{dy}{y}$",
            "ss",
        ),
        (r"$a_{i1} = a_{1i}$ and $g_{0i} = g_{0j}$", "ss"),
        (r"$\mathrm{d}(uv) = u\,\mathrm{d}v + v\,\mathrm{d}u$", "h"),
        (r"$(a \pm b)^2 = a^2 \pm 2ab + b^2$", "h"),
    ]);
}

#[test]
fn what_holds_only_in_the_model_is_not_confirmed() {
    let skipped = [
        r"$\frac{d(uv)}{dx} = u\frac{dv}{dx}$",
        r"For a matrix $A$ and a matrix $B$, $e^{A+B} = e^A e^B$.",
        r"$\operatorname{tr}(ABC) = \operatorname{tr}(ACB)$",
        r"For non-symmetric $A$, $x^\top Ay = y^\top Ax$.",
        r"$\det(-A) = -\det(A)$",
        r"$\mathbb{E}[XY] = X\mathbb{E}[Y]$",
        r"$\mathrm{Var}(s^2) = 0$",
        r"$\left|\sum_{i=1}^n x_i\right| = \sum_{i=1}^n |x_i|$",
        r"$\mathbb{E}[|X|] = |\mathbb{E}[X]|$",
        r"$\int_{-\infty}^\infty |x| f(x)\,dx = \int_{-\infty}^\infty x f(x)\,dx$",
        r"$\min_{x \in S} |x| = \min_{x \in S} x$",
        r"As $x \to 0$, $x^2 = O(x^3)$.",
        r"For large $x$, $\ln(1+x) \approx x$.",
        r"$ab \equiv 0 \pmod 2$",
        r"$\sum_{n=8}^\infty a_n = \sum_{n=9}^\infty a_n$",
        r"$\lim_{x\to0^+} f(x) = \lim_{x\to0^-} f(x)$",
        r"$\lim_{n\to\infty} x^n = 0$",
        r"$\lim_{x\to\infty} (10^{20} + 1/x) = \infty$",
        r"Let $X \sim \mathrm{Exp}(2)$. Then $P(X > -1) = e^2$.",
        r"We have $\sin x = \sin y$. Therefore $x = y$.",
        r"$y \approx 2x$. Hence $y - 2x = 0$.",
        r"$\hat x\hat p - \hat p\hat x = 0$",
        r"In a group, $(ab)^{-1} = a^{-1}b^{-1}$.",
    ];
    for (text, findings) in skipped.iter().zip(audit_each(&skipped)) {
        assert!(
            !findings.is_empty() && count(&findings, Holds) == 0,
            "{text}"
        );
    }
}

#[test]
fn loose_notation_raises_no_alarm() {
    assert_verdicts(&[
        (
            r"$\frac13\begin{pmatrix}1&2\\3&4\end{pmatrix} = \begin{pmatrix}0.33&0.67\\1&1.33\end{pmatrix}$",
            "s",
        ),
        (
            r"$\begin{pmatrix}5\\2\end{pmatrix} = \begin{pmatrix}5\\3\end{pmatrix}$",
            "s",
        ),
        (
            r"$\begin{pmatrix}0&I\\-I&0\end{pmatrix}^2 = \begin{pmatrix}-I&0\\0&-I\end{pmatrix}$",
            "s",
        ),
        (r"${f\,'}(0) = \lim_{h \to 0} \frac{f(h) - f(0)}{h}$", "h"),
        (
            r"$\lim_{h \to 0} \frac{f(1 + h) - f(1)}{h} = \lim_{h \to 0} \frac{2 - 2}{h}$",
            "s",
        ),
        (
            r"$$\begin{aligned} x &= 5 - 0.002 \cdot 1,250,000 \\ &= -2495 \end{aligned}$$",
            "ss",
        ),
        (r"So $\int_0^1 x^3\,dx \approx 0.2531$.", "s"),
        (
            r"$$\int \frac{dx}{x} = \frac12 \ln(4x^2) + C = \frac12 \ln(x^2) + C$$",
            "hs",
        ),
        (r"$(5\pm1) - (3\pm1) = 2\pm2$", "s"),
        (r"For skew-symmetric $A$, $x^\top Ay = -y^\top Ax$.", "s"),
    ]);
}

#[test]
fn laplace_transforms_are_integrals() {
    assert_verdicts(&[
        (r"$\mathcal{L}\{\cos(3t)\} = \frac{s}{s^2 + 9}$", "h"),
        (r"$\mathcal{L}\{\cos(3t)\} = \frac{3}{s^2 + 9}$", "f"),
        (r"$\mathcal{L}\{y(t)\} = Y(s)$", "s"),
    ]);
}

#[test]
fn a_numeral_may_have_a_base() {
    assert_verdicts(&[
        (r"$46 = 1201_3$", "h"),
        (r"$46 = 1211_3$", "f"),
        (r"$1.11 \times 2^2 = 7_{10}$", "s"),
    ]);
}

#[test]
fn a_bar_evaluates_at_a_point() {
    assert_verdicts(&[
        (r"$\left.\frac{z + 1}{z - 2}\right|_{z = 5} = 2$", "h"),
        (r"$\left.\frac{z + 1}{z - 2}\right|_{z = 5} = 3$", "f"),
        (r"$\left.\frac{d}{dz} z^2\right|_{z = 5} = 10$", "s"),
    ]);
}
