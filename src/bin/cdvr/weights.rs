//! The weights of a tropical order, as text.

use cdvr::Tropical;

use super::failure::Failure;

/// Reads `1,0,-1/3`, which `:lex` or `:grevlex` may follow.
pub fn tropical(text: &str) -> Result<Tropical<'static>, Failure> {
    let refusal = |cause: &str| Failure::Input(format!("cannot use the weights `{text}`: {cause}"));
    let (weights, ties) = text.split_once(':').unwrap_or((text, "grevlex"));
    let fraction = |weight: &str| {
        let (numerator, denominator) = weight.split_once('/').unwrap_or((weight, "1"));
        match (numerator.trim().parse::<i32>(), denominator.trim().parse::<u32>()) {
            (Ok(_), Ok(0)) => Err(refusal("a denominator is zero")),
            (Ok(numerator), Ok(denominator)) => Ok((numerator, denominator)),
            _ => Err(refusal("each is an integer or a fraction below 2^31, as in 1,0,-1/3")),
        }
    };
    let fractions = weights.split(',').map(fraction).collect::<Result<Vec<_>, _>>()?;
    let too_large = || refusal("over their common denominator they are past the limit of 2^31");
    let common = |common: u32, &(_, denominator): &(i32, u32)| {
        common.checked_mul(denominator / num_integer::gcd(common, denominator))
    };
    let denominator = fractions.iter().try_fold(1, common).ok_or_else(too_large)?;
    let scaled = |&(numerator, divisor): &(i32, u32)| {
        i32::try_from(i64::from(numerator) * i64::from(denominator / divisor)).ok()
    };
    let order = Tropical::new(fractions.iter().map(scaled).collect::<Option<Vec<_>>>().ok_or_else(too_large)?.leak())
        .over(denominator);
    match ties {
        "grevlex" => Ok(order),
        "lex" => Ok(order.with_lex_ties()),
        _ => Err(refusal("ties go by `lex` or by `grevlex`")),
    }
}

pub fn check_count(weights: usize, variables: &[String]) -> Result<(), Failure> {
    if weights == variables.len() {
        return Ok(());
    }
    let names = variables.join(", ");
    Err(Failure::Input(format!(
        "the number of weights is {weights}, but that of the variables is {}: {names}",
        variables.len()
    )))
}
