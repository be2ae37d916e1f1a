//! Choices, read from the input's bytes.

pub struct Dice<'a> {
    bytes: &'a [u8],
    /// Takes over when the bytes are used up.
    rest: fastrand::Rng,
}

impl<'a> Dice<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, rest: fastrand::Rng::with_seed(0) }
    }

    /// Endless dice for the price of two bytes.
    pub fn fork(&mut self) -> Dice<'static> {
        Dice { bytes: &[], rest: fastrand::Rng::with_seed(self.bits(2)) }
    }

    pub fn is_used_up(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or_else(|| self.rest.u8(..))
    }

    pub fn bits(&mut self, bytes: usize) -> u64 {
        (0..bytes).fold(0, |bits, _| bits << 8 | u64::from(self.byte()))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.bits(if count > 128 { 2 } else { 1 }) as usize % count
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
