//! What the audit assumes of a formula in order to run it.

pub mod arrays;
mod derivatives;
pub mod lower;
mod moments;
pub mod shapes;
pub mod stand_ins;

pub use moments::is_moment;

use super::model::Scope;

/// One way to try what a formula leaves open.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub scope: &'a Scope,
    /// Integrals, series and limits are not computed, and are only known to be linear.
    pub is_formal: bool,
    /// Under a derivative, each symbol varies that does so anywhere nearby.
    pub more_vary: bool,
    pub arrays: arrays::Arrays,
}

impl<'a> Model<'a> {
    pub fn plain(scope: &'a Scope) -> Self {
        Self {
            scope,
            is_formal: false,
            more_vary: false,
            arrays: arrays::Arrays::Numbers,
        }
    }
}
