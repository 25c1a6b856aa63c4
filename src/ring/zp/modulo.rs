//! The arithmetic of Z/p^N on Montgomery forms, whether its tables are constants or data.
//!
//! Valuations and shifts act on the form itself, since R is prime to p.

use crypto_bigint::Word;
use rand_core::Rng;

use super::head::invert_odd_word;
use super::tables::{Probe, Tables};
use crate::kernel::{self, Limbs, portable};
use crate::thresholds::WIDE_PRODUCT_WORDS;

pub(in crate::ring) trait Modulo {
    type Limbs: Limbs;

    fn tables(&self) -> &Tables<Self::Limbs>;

    /// The product of two forms.
    #[inline]
    fn product(&self, left: &Self::Limbs, right: &Self::Limbs) -> Self::Limbs {
        kernel::multiply_modulo(left, right, &self.tables().modulus)
    }

    /// The form of any integer of the same width.
    #[inline]
    fn form(&self, integer: &Self::Limbs) -> Self::Limbs {
        kernel::multiply_modulo(integer, &self.tables().radix_squared, &self.tables().modulus)
    }

    /// The form of the integer with these words, least significant first.
    fn form_of_words(&self, words: &[Word]) -> Self::Limbs {
        let mut forms = words.chunks(Self::Limbs::WORDS).map(|chunk| self.form(&Limbs::from_low_words(chunk)));
        let modulus = &self.tables().modulus;
        // For p = 2 the radix is zero. Otherwise the form of a form is its product by the radix.
        let form = if modulus.is_binary {
            forms.next()
        } else {
            forms.rev().reduce(|high, low| portable::add(&self.form(&high), &low, modulus))
        };
        form.unwrap_or(Limbs::ZERO)
    }

    /// The representative from 0 to p^N − 1.
    #[inline]
    fn integer(&self, form: &Self::Limbs) -> Self::Limbs {
        self.product(form, &Limbs::ONE)
    }

    /// The first few digits, as an integer, for a prime that fits a word.
    #[inline]
    fn head(&self, form: &Self::Limbs) -> u64 {
        if self.tables().modulus.is_binary { form.low_u64() } else { self.tables().head.of(form) }
    }

    /// A word that the probe and its divisors divide exactly if they divide the form.
    #[inline(always)]
    #[allow(clippy::unnecessary_cast, reason = "a word can be narrower")]
    fn folded(&self, form: &Self::Limbs) -> u64 {
        let probe = &self.tables().probe;
        let weighted = form.words().iter().map(|&word| word as u64).zip(&probe.weights[0]);
        if size_of::<Self::Limbs>() == 8 {
            form.low_u64()
        } else if Self::Limbs::WORDS > probe.weights[0].len() {
            self.head(form)
        } else if probe.power < 1 << 24 {
            // Products of halves add up with no carry.
            let half = |word: u64| u64::from(word as u32);
            let halves = weighted.zip(&probe.weights[1]);
            halves.map(|((word, &low), &high)| half(word) * half(low) + (word >> 32) * half(high)).sum()
        } else if probe.power < 1 << 56 {
            // One Montgomery step divides by 2^64, which is a unit.
            let sum: u128 = weighted.map(|(word, &weight)| u128::from(word) * u128::from(weight)).sum();
            let quotient = (sum as u64).wrapping_mul(probe.inverse_of_prime);
            (sum >> 64) as u64 + probe.power - ((u128::from(quotient) * u128::from(probe.power)) >> 64) as u64
        } else {
            self.head(form)
        }
    }

    /// The zeros that the first few digits start with, found with no branch to mispredict.
    #[inline(always)]
    fn count_first_zeros(&self, form: &Self::Limbs, digits: u32) -> u32 {
        let (probe, mut quotient, mut count) = (&self.tables().probe, self.folded(form), 0);
        for &largest in &probe.largest_quotients[..digits as usize] {
            // Dividing by a power of p modulo 2^64 sends exactly its multiples to small numbers.
            quotient = quotient.wrapping_mul(probe.inverse_of_prime);
            count += u32::from(quotient <= largest);
        }
        count
    }

    #[inline(always)]
    fn valuation(&self, form: &Self::Limbs) -> u32 {
        let tables = self.tables();
        if tables.modulus.is_binary {
            return form.trailing_zeros_vartime().min(tables.digits);
        }
        let count = self.count_first_zeros(form, tables.probe.digits);
        if count < tables.probe.digits { count } else { self.count_factors(*form) }
    }

    /// The prime, if it fits a word and the values are wide. A power of it is then taken a word at a time, with one product
    /// for each word of the value, where a stride takes about their square.
    #[inline]
    fn wordwise_prime(&self) -> Option<u64> {
        let is_wide = const { Word::BITS == 64 && Self::Limbs::WORDS >= WIDE_PRODUCT_WORDS };
        self.tables().prime.filter(|_| is_wide && self.tables().modulus.bits > 2 * Word::BITS)
    }

    /// The powers of the prime that fit a word, and whose product is p^`places`.
    #[inline]
    fn word_powers(&self, prime: u64, places: u32) -> impl Iterator<Item = u64> {
        let head = &self.tables().head;
        let rest = Some(prime.pow(places % head.digits)).filter(|&power| power > 1);
        core::iter::repeat_n(head.modulus, (places / head.digits) as usize).chain(rest)
    }

    /// Divides by p, p², p⁴, … while it can, and then by the same powers on the way back.
    #[inline(never)]
    fn count_factors(&self, mut rest: Self::Limbs) -> u32 {
        let tables = self.tables();
        if rest == Limbs::ZERO {
            return tables.digits;
        }
        let mut count = 0;
        while tables.prime.is_some() {
            // The first digits nearly always tell.
            if let head @ 1.. = self.head(&rest) {
                let Probe { inverse_of_prime, largest_quotients: [largest, ..], .. } = tables.probe;
                let quotients = core::iter::successors(Some(head), |rest| Some(rest.wrapping_mul(inverse_of_prime)));
                return count + quotients.skip(1).take_while(|&quotient| quotient <= largest).count() as u32;
            }
            if self.wordwise_prime().is_none() {
                break;
            }
            portable::divide_exactly(rest.words_mut(), tables.head.modulus as Word, tables.head.inverse as Word);
            count += tables.head.digits;
        }
        let mut divide = |index: usize| {
            let stride = &tables.strides[index];
            let quotient = portable::low_product(&rest, &stride.inverse);
            let divides = 1 << index < tables.digits && !portable::is_below(&stride.largest_quotient, &quotient);
            if divides {
                (rest, count) = (quotient, count + (1 << index));
            }
            divides
        };
        let climbed = (0..tables.strides.len()).take_while(|&index| divide(index)).count();
        for index in (0..climbed).rev() {
            divide(index);
        }
        count
    }

    #[inline]
    fn shift_up(&self, form: &Self::Limbs, places: u32) -> Self::Limbs {
        let tables = self.tables();
        if places >= tables.digits {
            Limbs::ZERO
        } else if tables.modulus.is_binary {
            form.shl_vartime(places) & tables.modulus.value
        } else if let Some(prime) = self.wordwise_prime() {
            let powers = self.word_powers(prime, places);
            powers.fold(*form, |value, power| portable::multiply_by_word(&value, power as Word, &tables.modulus))
        } else {
            set_bits(places).fold(*form, |value, index| self.product(&value, &tables.strides[index].montgomery))
        }
    }

    #[inline]
    fn shift_down(&self, form: &Self::Limbs, places: u32) -> Self::Limbs {
        let tables = self.tables();
        if places >= tables.digits {
            Limbs::ZERO
        } else if tables.modulus.is_binary {
            form.shr_vartime(places)
        } else if let Some(prime) = self.wordwise_prime() {
            let mut rest = *form;
            let divide =
                |power: u64| portable::divide_exactly(rest.words_mut(), power as Word, invert_odd_word(power) as Word);
            if self.word_powers(prime, places).all(divide) { rest } else { Limbs::ZERO }
        } else {
            let quotient = set_bits(places)
                .fold(*form, |value, index| portable::low_product(&value, &tables.strides[index].inverse));
            // Only a value that is no multiple can land outside the ring.
            if portable::is_below(&quotient, &tables.modulus.value) { quotient } else { Limbs::ZERO }
        }
    }

    fn truncate(&self, form: &Self::Limbs, digits: u32) -> Self::Limbs {
        if digits >= self.tables().digits {
            return *form;
        }
        let power = self.integer(&self.shift_up(&self.tables().one, digits));
        self.form(&self.integer(form).div_rem_vartime(&power).1)
    }

    fn digit(&self, form: &Self::Limbs, place: u32) -> Self::Limbs {
        let rest = match place {
            0 => *form,
            _ => self.shift_down(&portable::subtract(form, &self.truncate(form, place), &self.tables().modulus), place),
        };
        match self.tables().prime {
            Some(prime) => Limbs::from_u64(self.head(&rest) % prime),
            None => self.integer(&self.truncate(&rest, 1)),
        }
    }

    /// A start for Newton's iteration towards the inverse, and how many of its digits are right: none for a large prime.
    fn start_inverse(&self, unit: &Self::Limbs) -> (Self::Limbs, u32) {
        let Tables { modulus, head, prime, .. } = self.tables();
        match prime {
            None => (Limbs::ZERO, 0),
            Some(2) => (Limbs::from_u64(invert_odd_word(unit.low_u64()) & modulus.value.low_u64()), 64),
            Some(_) => (Limbs::from_u64(head.invert(self.head(unit), head.ring_radix)), head.digits),
        }
    }

    fn random<G: Rng + ?Sized>(&self, rng: &mut G) -> Self::Limbs {
        let modulus = &self.tables().modulus;
        let mut candidate = Self::Limbs::ZERO;
        for _ in 0..crate::word::REJECTED_DRAWS {
            rng.fill_bytes(bytemuck::cast_slice_mut(candidate.words_mut()));
            candidate = candidate.shr_vartime(8 * size_of::<Self::Limbs>() as u32 - modulus.bits);
            if modulus.is_binary || candidate < modulus.value {
                return candidate;
            }
        }
        candidate.shr_vartime(1)
    }
}

impl<U: Limbs> Modulo for Tables<U> {
    type Limbs = U;

    #[inline(always)]
    fn tables(&self) -> &Self {
        self
    }
}

#[inline]
fn set_bits(mut number: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let index = (number != 0).then(|| number.trailing_zeros() as usize);
        number &= number.wrapping_sub(1);
        index
    })
}
