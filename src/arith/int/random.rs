//! Seeded randomness. The way bytes become numbers is fixed here, so a seed means the same in
//! every release.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::error::{Result, error};

/// A source of uniform bytes.
pub(crate) trait Source {
    fn fill(&mut self, bytes: &mut [u8]);

    /// A uniform integer in [0, bound), by rejection.
    fn below(&mut self, bound: &UBig) -> UBig {
        if let &[word] = bound.as_words() {
            let (bits, mut bytes) = (64 - (word - 1).leading_zeros(), [0; 8]);
            loop {
                self.fill(&mut bytes[..bits.div_ceil(8) as usize]);
                let candidate = u64::from_le_bytes(bytes) & !u64::MAX.unbounded_shl(bits);
                if candidate < word {
                    return candidate.into();
                }
            }
        }
        let bits = (bound - UBig::ONE).bit_len();
        let mut bytes = vec![0; bits.div_ceil(8)];
        loop {
            self.fill(&mut bytes);
            let mut candidate = UBig::from_le_bytes(&bytes);
            candidate.clear_high_bits(bits);
            if candidate < *bound {
                return candidate;
            }
        }
    }
}

/// The ChaCha20 stream of a key.
pub(crate) struct Random(ChaCha20Rng);

impl Random {
    /// The key is the seed followed by `purpose`, so that one seed gives unrelated streams.
    pub(crate) fn seeded(seed: u64, purpose: &str) -> Self {
        let mut key = [0; 32];
        key.iter_mut()
            .zip(seed.to_le_bytes().into_iter().chain(purpose.bytes()))
            .for_each(|(to, byte)| *to = byte);
        Self(ChaCha20Rng::from_seed(key))
    }

    /// Without a seed, the whole key comes from the operating system.
    pub(crate) fn new(seed: Option<u64>, purpose: &str) -> Result<Self> {
        if let Some(seed) = seed {
            return Ok(Self::seeded(seed, purpose));
        }
        let mut key = [0; 32];
        getrandom::fill(&mut key).map_err(|cause| {
            error!(Invalid, "the system gave no randomness ({cause}); give a seed")
        })?;
        Ok(Self(ChaCha20Rng::from_seed(key)))
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }
}

impl Source for Random {
    /// Each call takes whole 32-bit words of the stream.
    fn fill(&mut self, bytes: &mut [u8]) {
        for chunk in bytes.chunks_mut(4) {
            chunk.copy_from_slice(&self.0.next_u32().to_le_bytes()[..chunk.len()]);
        }
    }
}
