//! From the bytes of a message to blocks of m digits in base p, and back.
//!
//! The message is followed by its checksum, a byte 1, and as many zero bits as fill the last
//! block. Each block takes the next B = floor(m·log2 p) bits, lowest first.

use std::io::Read;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};
use sha3::{Digest, Sha3_256};

use super::{Shape, Vector, unreadable};
use crate::error::{Error, Result, error};
use crate::runtime::limits;

/// The bytes of the message's SHA3-256 that are kept. They reveal damage; they authenticate nothing.
const CHECKSUM: usize = 8;

/// B.
fn block_bits(shape: &Shape) -> usize {
    shape.p.pow(shape.rank()).bit_len() - 1
}

/// Cuts a message into blocks as it is read.
pub(super) struct Cutter<'a, M> {
    shape: &'a Shape,
    bits: usize,
    /// `None` once it has ended.
    message: Option<M>,
    hash: Sha3_256,
    pending: Vec<u8>,
}

impl<'a, M: Read> Cutter<'a, M> {
    pub(super) fn new(shape: &'a Shape, message: M) -> Self {
        let (bits, message) = (block_bits(shape), Some(message));
        Self { shape, bits, message, hash: Sha3_256::new(), pending: Vec::new() }
    }

    /// The next eight blocks, which are B whole bytes. There are fewer at the end, and then none.
    pub(super) fn octet(&mut self) -> Result<Vec<Vector>> {
        if let Some(message) = &mut self.message {
            message.take(self.bits as u64).read_to_end(&mut self.pending).map_err(unreadable)?;
            self.hash.update(&self.pending);
            if self.pending.len() < self.bits {
                self.message = None;
                self.pending.extend(&self.hash.finalize_reset()[..CHECKSUM]);
                self.pending.push(1);
            }
        }
        let bytes: Vec<u8> = self.pending.drain(..self.bits.min(self.pending.len())).collect();
        let all = UBig::from_le_bytes(&bytes);
        let block = |i: usize| {
            let mut rest = &all >> (i * self.bits);
            rest.clear_high_bits(self.bits);
            let digit = |_| {
                let low;
                (rest, low) = std::mem::take(&mut rest).div_rem(&self.shape.p);
                low.into()
            };
            (0..self.shape.rank()).map(digit).collect()
        };
        Ok((0..(8 * bytes.len()).div_ceil(self.bits)).map(block).collect())
    }
}

/// Puts blocks together again.
pub(super) struct Joiner<'a> {
    p: &'a UBig,
    bits: usize,
    bytes: Vec<u8>,
}

impl<'a> Joiner<'a> {
    pub(super) fn new(shape: &'a Shape) -> Self {
        Self { p: &shape.p, bits: block_bits(shape), bytes: Vec::new() }
    }

    /// Takes eight blocks, or fewer if they are the last.
    pub(super) fn octet(&mut self, blocks: &[Vector]) -> Result<()> {
        let mut all = UBig::ZERO;
        for block in blocks.iter().rev() {
            let value = block.iter().rev().fold(dashu_int::IBig::ZERO, |sum, d| sum * self.p + d);
            let value = Some(value.into_parts().1).filter(|value| value.bit_len() <= self.bits);
            all = (all << self.bits) + value.ok_or_else(damaged)?;
        }
        let end = self.bytes.len() + self.bits;
        if end > self.bytes.capacity() {
            limits::check_memory(2.0 * end as f64, "the decrypted message")?;
        }
        self.bytes.extend(all.to_le_bytes());
        self.bytes.resize(end, 0);
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Vec<u8>> {
        let mut bytes = self.bytes;
        let mark = bytes.iter().rposition(|&byte| byte != 0).filter(|&mark| bytes[mark] == 1);
        let length = mark.and_then(|mark| mark.checked_sub(CHECKSUM)).ok_or_else(damaged)?;
        if Sha3_256::digest(&bytes[..length])[..CHECKSUM] != bytes[length..][..CHECKSUM] {
            return Err(damaged());
        }
        bytes.truncate(length);
        Ok(bytes)
    }
}

fn damaged() -> Error {
    error!(Invalid, "the ciphertext is damaged: blocks were altered, lost or reordered")
}
