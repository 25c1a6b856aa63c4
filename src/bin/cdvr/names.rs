//! Names that Sage and PARI/GP take for new variables.

/// What our own first lines use, Python's keywords, and the names in PARI/GP that a variable might have.
const TAKEN: &str = "K I O Pi Euler Catalan Col List Map Mat Mod Pol Polrev Ser Set Str Vec Integer TermOrder \
    False None True and as assert async await break class continue def del elif else except finally for from global \
    if import in is lambda nonlocal not or pass raise return try while with yield \
    abs acos agm arg asin atan binary call ceil cmp conj content core cos cosh cotan deriv digits error eta eval exp \
    factor floor fold frac gamma gcd imag input kill lcm length lex lift local log matrix max min my next norm omega \
    oo plot powers prime primes print prod psi quit random read real round select self shift sigma sign sin sinc sinh \
    solve sqr sqrt subst sum system tan tanh theta trace type until valuation variable vector zeta";

/// The letters from α on. The eighteenth is the final σ.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma \
    sigma tau upsilon phi chi psi omega";

fn spelled(character: char) -> String {
    let greek = |first: char| GREEK.split(' ').nth((character as usize).checked_sub(first as usize)?);
    match (character, greek('α'), greek('Α')) {
        ('[' | '(' | ',', ..) => "_".into(),
        (']' | ')', ..) => String::new(),
        _ if character.is_ascii() => character.into(),
        (_, Some(name), _) => name.into(),
        (_, _, Some(name)) => name[..1].to_uppercase() + &name[1..],
        _ => format!("u{:x}", u32::from(character)),
    }
}

/// `u_1` for `u[1]`, `alpha` for `α`, `v_x` for `_x`, and `K_` for `K`.
pub fn plain_names(names: &[String]) -> Vec<String> {
    let mut plain: Vec<String> = Vec::new();
    for name in names {
        let mut new: String = name.chars().map(spelled).collect();
        if new.starts_with('_') {
            new.insert(0, 'v');
        }
        while TAKEN.split(' ').any(|taken| taken == new) || plain.contains(&new) || new != *name && names.contains(&new)
        {
            new.push('_');
        }
        plain.push(new);
    }
    plain
}
