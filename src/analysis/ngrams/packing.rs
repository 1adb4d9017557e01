//! An n-gram as a few machine words, which sort as its values do.

/// How the numbers of an n-gram's values lie in its words.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub length: usize,
    pub bits: usize,
    pub per_word: usize,
}

impl Packing {
    pub fn words(self) -> usize {
        self.length.div_ceil(self.per_word)
    }

    #[inline]
    pub fn pack<const WORDS: usize>(self, values: &[u32]) -> [u64; WORDS] {
        let word = |values: &[u32]| {
            values.iter().fold(0, |word, &value| word << self.bits | u64::from(value))
        };
        if WORDS == 1 {
            return [word(values); WORDS];
        }
        std::array::from_fn(|at| word(values.chunks(self.per_word).nth(at).unwrap_or_default()))
    }

    pub fn unpack(self, words: &[u64]) -> impl Iterator<Item = usize> {
        (0..self.length).map(move |at| {
            let word = at / self.per_word;
            let later = self.length.min((word + 1) * self.per_word) - 1 - at;
            (words[word] >> (later * self.bits) & ((1 << self.bits) - 1)) as usize
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_keeps_values_and_their_order() {
        let packing = Packing { length: 5, bits: 22, per_word: 2 };
        let low = [1, 4_000_000, 0, 7, 3];
        let high = [1, 4_000_000, 1, 0, 0];
        assert!(packing.unpack(&packing.pack::<3>(&low)).eq(low.map(|value| value as usize)));
        assert!(packing.pack::<3>(&low) < packing.pack::<3>(&high));
    }
}
