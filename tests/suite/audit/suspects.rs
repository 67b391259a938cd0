//! What is probably wrong with a link's letters or shapes, whatever their values.

use super::{assert_verdicts, audit_each};

#[test]
fn a_stray_letter_is_a_suspect() {
    assert_verdicts(&[
        (r"The cost is $$K = \sum_{i=1}^n w_i d_j.$$", "?"),
        (r"For each $j$, $$K = \sum_{i=1}^n w_i d_j.$$", "s"),
        (r"$$\sum_{j=1}^n a_{ij} x_j = b_j$$", "?"),
        (r"$$g(\tau) = \frac{K(t)}{R}$$", "?"),
        (
            r"$$\begin{aligned} r_1 &= a+b \\ r_2 &= a-b \\ r_2 &= ab \end{aligned}$$",
            "ss?",
        ),
    ]);
}

#[test]
fn a_sum_over_the_wrong_letter_is_a_suspect() {
    assert_verdicts(&[
        (r"$$m = \frac{1}{T} \sum_{i=1}^T y_t$$", "?"),
        (r"$$m = \frac{1}{T} \sum_{t=1}^T y_t$$", "s"),
        (r"$$S_n := \sum_{k=0}^n u_n$$", "?"),
        (r"$$c_i = \sum_{i=1}^n a_{ij} b_j$$", "?"),
        (r"$$c_i = \sum_{j=1}^n a_{ij} b_j$$", "s"),
        (r"$$G(x) = \int_0^u g(u)\,du$$", "?"),
        (r"$$G(x) = \int_0^x g(x)\,dx$$", "s"),
    ]);
}

#[test]
fn a_function_of_another_letter_is_a_suspect_unless_both_are_meant() {
    assert_verdicts(&[
        (r"We know $q(w)$. Then $$p(u) = 3 \cos(2w).$$", "?"),
        (r"We know $q(w)$. Then $$p(u) = q(w).$$", "s"),
        (r"$$G(z) = \mathcal{Z}\{ 2 g(t) \}$$", "s"),
    ]);
}

#[test]
fn shapes_that_cannot_fit_are_a_suspect() {
    let declared = r"Let $A \in \mathbb{R}^{m \times n}$ and $B \in \mathbb{R}^{m \times k}$.";
    let wide = r"\begin{pmatrix} 1 & 2 & 0 \\ 0 & 1 & 4 \end{pmatrix}";
    assert_verdicts(&[
        (
            r"$$v = \mathbf{k}^\top \mathbf{C}^{-1} \mathbf{k}^\top$$",
            "?",
        ),
        (r"$$v = \mathbf{k}^\top \mathbf{C}^{-1} \mathbf{k}$$", "s"),
        (r"$$v = \mathbf{k} \mathbf{C}^{-1} \mathbf{k}^\top$$", "s"),
        (&format!(r"{declared} Put $C = A B^\top$."), "?"),
        (&format!(r"{declared} Put $C = A^\top B$."), "s"),
        (&format!("$$C = {wide} {wide}$$"), "?"),
        (&format!(r"$$C = {wide} {wide}^\top$$"), "s"),
        (
            r"$$c = \begin{pmatrix} 1 \\ 2 \\ 0 \end{pmatrix} \cdot \begin{pmatrix} 3 \\ 1 \\ 5 \end{pmatrix}$$",
            "s",
        ),
    ]);
    let findings = audit_each(&[format!(r"{declared} Put $C = A B^\top$.")]).remove(0);
    assert_eq!(
        findings[0].reason,
        "the shapes do not fit: a matrix of shape m × n is multiplied by a matrix of shape k × m"
    );
}
