//! A token's head in a treebank's dependency tree.

/// The attribute that names a token's relation to its head.
pub(crate) const DEPREL: &str = "deprel";

/// Where a token's head is, counted from the token itself, so that a text can move as it is.
///
/// The code is 0 for a token that is in no tree, 1 for a root, and otherwise one more than the
/// zigzag coding of the distance. Near heads have small codes, which pack into few bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Head(pub u32);

impl Head {
    pub const NONE: Head = Head(0);

    /// The head of the token at `dependent`. A root is its own head.
    pub fn at(head: u32, dependent: u32) -> Head {
        Head(
            1 + if head >= dependent { 2 * (head - dependent) } else { 2 * (dependent - head) - 1 },
        )
    }

    /// The head's position, if the token at `dependent` has one.
    pub fn position(self, dependent: u32) -> Option<u32> {
        let zigzag = self.0.checked_sub(1)?;
        let distance = zigzag.div_ceil(2);
        if zigzag % 2 == 0 {
            dependent.checked_add(distance)
        } else {
            dependent.checked_sub(distance)
        }
    }
}

/// Takes one edge out of each cycle of a sentence, and returns whether there was one. `heads` has
/// each word's head by its place in the sentence, and a root is its own head.
pub(crate) fn break_cycles(heads: &mut [Option<usize>]) -> bool {
    let mut reached_from = vec![usize::MAX; heads.len()];
    let mut had_cycle = false;
    for start in 0..heads.len() {
        let mut word = start;
        while reached_from[word] == usize::MAX {
            reached_from[word] = start;
            let Some(head) = heads[word].filter(|&head| head != word) else { break };
            if reached_from[head] == start {
                heads[word] = None;
                had_cycle = true;
            }
            word = head;
        }
    }
    had_cycle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_head_is_found_again_on_either_side_and_at_a_root() {
        for head in [0, 6, 7, 8, 4_000] {
            assert_eq!(Head::at(head, 7).position(7), Some(head));
        }
        assert_eq!(Head::NONE.position(7), None);
    }

    #[test]
    fn a_cycle_loses_one_edge_and_a_tree_none() {
        let mut tree = [Some(1), Some(1), Some(1), Some(2)];
        assert!(!break_cycles(&mut tree));
        let mut cycle = [Some(1), Some(2), Some(1), Some(3)];
        assert!(break_cycles(&mut cycle));
        assert_eq!(cycle, [Some(1), Some(2), None, Some(3)]);
    }
}
