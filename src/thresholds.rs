//! The sizes at which an algorithm changes its path. They change the speed, and never a digit's truth.

#![allow(dead_code, reason = "each build has only some of the paths")]

const IS_64_BIT: bool = usize::BITS >= 64;

/// The first size, or the second if `CDVR_LOW_THRESHOLDS` is set during the build. Small tests then take every path.
const fn tuned(usual: usize, low: usize) -> usize {
    if option_env!("CDVR_LOW_THRESHOLDS").is_some() { low } else { usual }
}

/// The widest product that is inlined. A longer one gains nothing, and would fill a small flash memory.
pub(crate) const INLINED_PRODUCT_BYTES: usize = if IS_64_BIT { 32 } else { 4 };
/// From so many words, one product repays the choice of its instructions.
pub(crate) const WIDE_PRODUCT_WORDS: usize = 8;
/// From so many words, IFMA makes one product sooner than ADX.
pub(crate) const IFMA_PRODUCT_WORDS: usize = 12;
/// The least rows, and for wide values terms, that repay Winograd's pairing, which costs one more row.
pub(crate) const PAIRED_ROWS: usize = 4;
pub(crate) const PAIRED_TERMS: usize = 6;

/// What a place of a transform costs for each of its primes, in products of bytes by the school method, halved. Small
/// machines lack the stack.
pub(crate) const TRANSFORM_COST: usize = if IS_64_BIT { tuned(160, 2) } else { usize::MAX };

/// The widest ring element whose tracked rows are combined in blocks, whose factors wait on the stack.
pub(crate) const BLOCKED_ELEMENT_BYTES: usize = if IS_64_BIT { 576 } else { 0 };
/// The widest element that fills a whole block of factors. Wider ones take a quarter.
pub(crate) const FULL_BLOCK_BYTES: usize = 128;
/// The widest element that is combined in long batches. Wider ones come in short ones, to spare the stack.
pub(crate) const LONG_BATCH_BYTES: usize = if IS_64_BIT { 640 } else { 0 };
/// The widest coordinate of an extension that is packed on the stack for the kernels.
pub(crate) const PACKED_COORDINATE_BYTES: usize = if IS_64_BIT { 64 } else { 0 };
/// The least size of a Hessenberg form whose steps share their updates.
pub(crate) const SHARED_UPDATE_SIZE: usize = tuned(64, 4);
/// The eliminations of a growing Smith form that share one block product, and the fewest rows for which they do.
pub(crate) const UPDATE_PANEL: usize = tuned(24, 3);
pub(crate) const UPDATE_PANEL_ROWS: usize = tuned(64, 3);
/// The fewest rows of Matrix-F5, or of an echelon form, that go through block products together.
pub(crate) const BLOCKED_ECHELON_ROWS: usize = tuned(32, 2);
/// The most rows of a Smith form that are one panel, and the most that take narrow panels.
pub(crate) const ONE_PANEL_ROWS: usize = tuned(24, 3);
pub(crate) const NARROW_PANEL_ROWS: usize = tuned(160, 40);
/// The largest matrix that is factored a second time for a single digit.
pub(crate) const SMALL_MATRIX_ROWS: usize = 8;
/// The largest matrix of uneven precision that is also eliminated on its balls for a single digit, and the largest that
/// is for a quarter of its digits.
pub(crate) const TINY_MATRIX_ROWS: usize = 12;
pub(crate) const BALL_MATRIX_ROWS: usize = 64;

/// The work that repays one more thread, as products times the square of their bytes.
pub(crate) const THREAD_WORK: usize = tuned(1 << 22, 1);

/// The least degree, and the least mean length of a chain, at which the structured change of ordering is tried.
pub(crate) const STRUCTURED_DEGREE: usize = tuned(48, 4);
pub(crate) const STRUCTURED_SPARSITY: usize = tuned(8, 2);
/// An initial ideal of positive dimension goes by Buchberger's algorithm if its generators have at most one in so many monomials.
pub(crate) const SPARSE_INITIAL_RATIO: usize = tuned(4, 1);
/// From so many digits, an exponential is a guess times that of a small argument.
pub(crate) const SPLIT_EXPONENTIAL_DIGITS: usize = tuned(100, 8);
/// The least rows of an exact matrix whose Hermite form goes through the block kernels.
pub(crate) const BLOCKED_HERMITE_ROWS: usize = tuned(24, 2);
/// The most variables squared times δ for which every relation of a basis can be checked by itself.
pub(crate) const THOROUGH_CHECK_SIZE: usize = 1 << 12;
/// The most pairs of one degree that F4 takes at once, without trying the sparsest first.
pub(crate) const F4_MANY_PAIRS: usize = tuned(8192, 32);

/// F4 finds a grevlex basis sooner than Matrix-F5 from so many nonlinear equations, solutions and residues on.
pub(crate) const REPLAYED_VARIABLES: usize = tuned(6, 2);
pub(crate) const REPLAYED_DEGREE: usize = tuned(128, 4);
pub(crate) const REPLAYED_RESIDUES: u64 = tuned(256, 7) as u64;
/// The entries of an F4 matrix that repay a search for the rows that suffice.
pub(crate) const THINNED_ENTRIES: usize = tuned(4096, 1);
/// The most new polynomials for that search, which keeps a word for each in every column.
pub(crate) const THINNED_RANK: usize = 256;
/// The rows of an F4 matrix that are reduced together.
pub(crate) const F4_BLOCK_ROWS: usize = tuned(24, 2);

/// The largest residue field in which roots are found by trying every value.
pub(crate) const SCANNED_FIELD_SIZE: u64 = tuned(256, 7) as u64;
/// From this size on, it tries them all at once.
pub(crate) const LEAST_SIEVED_SIZE: u64 = 4;
/// The products that it spends on eliminating a variable, for each residue point that it would otherwise try.
pub(crate) const ELIMINATION_PER_POINT: u64 = tuned(8, 1 << 20) as u64;

/// The widest number that is worked on by any thread, and so by those of a pool. A wider one needs a larger stack.
pub(crate) const WIDEST_ON_ANY_THREAD: usize = 2048;

/// The steps after which Newton's method gives up: far more than quadratic convergence needs for the largest precision.
pub(crate) const NEWTON_STEPS: usize = 48;

/// The most residue points in one stretch of a search, and the stretches that are walked between two reports.
pub(crate) const SEARCH_STRETCH: u64 = tuned(1 << 15, 4) as u64;
pub(crate) const SEARCH_LANES: usize = tuned(16, 2);

/// From this degree on, the repeated factors of an exact polynomial are split off over Q, and not found on balls.
pub(crate) const EXACT_PARTS_DEGREE: usize = tuned(64, 3);
/// The fewest equations that define a variable for which it pays to solve the others first.
pub(crate) const LEAST_DEFINITIONS: usize = tuned(8, 1);
/// The most inequations that each get a variable, and the most terms in a product that stands for several.
pub(crate) const SEPARATE_INEQUATIONS: usize = tuned(4, 1);
pub(crate) const INEQUATION_PRODUCT_TERMS: usize = 200;

/// The fewest terms of the shorter factor for which polynomials of balls are multiplied under one power of π.
pub(crate) const FLAT_PRODUCT_TERMS: usize = tuned(4, 1);
/// The fewest terms of the shorter factor for Karatsuba's method: in general, and for a kernel on values of one word.
pub(crate) const KARATSUBA_TERMS: usize = tuned(128, 4);
pub(crate) const KARATSUBA_WORD_TERMS: usize = tuned(192, 6);
/// Below this, a sum of 128 products of residues fits a word, and a row of such sums goes on vectors.
pub(crate) const SMALL_PRIME: u64 = 1 << 28;
/// The greatest degree of a modulus whose products go one coefficient at a time: in general, and for a small prime.
pub(crate) const TERMWISE_MODULUS_DEGREE: [usize; 2] = [tuned(64, 4), tuned(24, 3)];
/// From this prime on, factors modulo π are told apart by all the values of a polynomial, and not by its squares alone.
pub(crate) const CUT_BY_VALUES_PRIME: u64 = tuned(32, 3) as u64;
/// The shortest pieces in Toom's method, and the most points that it evaluates at.
pub(crate) const TOOM_PIECE_TERMS: usize = tuned(100, 4);
pub(crate) const TOOM_POINTS: usize = 31;
/// The width of a line of a product, and the most terms that the kernel sums into it at once.
pub(crate) const CONVOLUTION_LINE: usize = tuned(16, 2);
pub(crate) const CONVOLUTION_TERMS: usize = tuned(32, 3);
/// The coefficients of a quotient that long division finds one by one, before it subtracts their multiples together.
pub(crate) const DIVISION_BLOCK: usize = 16;
/// The shifts of a polynomial that are subtracted together, in a division or a short product, if its coefficients have at
/// least so many bytes.
pub(crate) const WIDE_DIVISION_BLOCK: usize = 6;
pub(crate) const WIDE_SHIFT_BYTES: usize = tuned(128, 16);
/// The least degree of a divisor, and length of a quotient, for which division goes by the inverse of a series.
pub(crate) const INVERSE_DIVISION_TERMS: usize = tuned(128, 3);

/// The pivots of a Howell form between two block products.
pub(crate) const HOWELL_PANEL: usize = tuned(24, 2);
/// The largest matrix over Q((t)) whose determinant or characteristic polynomial may be found with no division, in n⁴/4 products.
pub(crate) const DIVISION_FREE_ROWS: usize = 40;
