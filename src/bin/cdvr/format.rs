//! Results as text, or for Sage, PARI/GP or a JSON reader.

use std::io::{Write, stdout};

use cdvr::runtime::Number;
use cdvr::{
    Basis, Factorization, InitialIdeal, Matrix, Order, Parametrization, Polynomial, Search, Solutions, Valuations,
};

use super::failure::Failure;
use super::field::Named;
use super::names::plain_names;
use super::terminal::is_read;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Sage,
    Pari,
    Json,
}

#[derive(Clone)]
pub struct Writer {
    pub field: Named,
    pub format: Format,
    /// Whether a result in JSON that is no object goes into one, beside the facts of its report.
    pub wraps_json: bool,
    pub has_fractions: bool,
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// A list of strings for JSON. No name holds a character that it would have to escape.
fn quoted(names: &[String]) -> String {
    list(names.iter().map(|name| format!("\"{name}\"")))
}

/// A sum. Sage's parser recurses on each term, so a long one is written in groups.
fn sum(terms: &[String]) -> String {
    const GROUP: usize = 200;
    if terms.len() <= GROUP {
        return terms.join(" + ");
    }
    sum(&terms.chunks(GROUP).map(|group| format!("({})", group.join(" + "))).collect::<Vec<_>>())
}

/// The order as Sage names it.
fn sage_order(order: Order<'_>) -> String {
    match order {
        Order::Lex => "'lex'".into(),
        Order::Grlex => "'deglex'".into(),
        Order::Block(sizes) => {
            sizes.iter().map(|size| format!("TermOrder('degrevlex', {size})")).collect::<Vec<_>>().join(" + ")
        }
        _ => "'degrevlex'".into(),
    }
}

impl Writer {
    /// The lines that define the field in the other program, and then the result.
    pub fn document(&self, result: &str) -> String {
        let Named { field, is_series, prime, digits } = &self.field;
        let series = |base: &str| format!("K = LaurentSeriesRing({base}, 't', default_prec={digits}); t = K.gen()\n");
        let (size, modulus) = (
            || prime.parse().map_or(0, |prime: u64| prime.pow(field.polynomial().len() as u32)),
            field.unramified_polynomial(),
        );
        let preamble = match (self.format, is_series, self.field.polynomial("'a")) {
            (Format::Sage, false, None) => format!("K = Qp({prime}, {digits})\n"),
            (Format::Sage, false, Some(_)) => {
                format!("K = Qq({}, {digits}, names='a', modulus=ZZ['a']({modulus:?})); a = K.gen()\n", size())
            }
            (Format::Sage, true, None) if prime == "0" => series("QQ"),
            (Format::Sage, true, None) => series(&format!("GF({prime})")),
            (Format::Sage, true, Some(_)) => {
                format!("a = GF({}, 'a', modulus={modulus:?}).gen()\n{}", size(), series("a.parent()"))
            }
            (Format::Pari, true, Some(polynomial)) => format!("a = ffgen(Mod(1, {prime})*({polynomial}), 'a);\n"),
            (Format::Pari, false, Some(polynomial)) => format!("a = Mod('a, {polynomial});\n"),
            _ => String::new(),
        };
        preamble + result
    }

    /// PARI nests variables by priority, and the series' own has to come last.
    pub fn declared(&self, variables: &[String], result: String) -> String {
        if self.format != Format::Pari {
            return result;
        }
        let declarations: Vec<_> =
            variables.iter().rev().map(|name| format!("{name} = varhigher(\"{name}\");")).collect();
        format!("{}\n{result}", declarations.join(" "))
    }

    pub fn number(&self, number: &Number) -> String {
        let fraction = self.has_fractions.then(|| number.small_fraction()).flatten();
        let precision = number.absolute_precision().filter(|_| fraction.is_none());
        let text = fraction.unwrap_or_else(|| format!("{number:#}"));
        let centre = text.rsplit_once(" + O(").map_or("0", |parts| parts.0);
        let Named { field, is_series, prime, digits: _ } = &self.field;
        match (self.format, precision, field.polynomial().len()) {
            (Format::Json, ..) => format!("{text:?}"),
            (Format::Sage, None, _) => format!("K({text})"),
            // PARI has no ball that is the whole field.
            (Format::Pari, ..) if text.ends_with("^-Infinity)") => "oo".into(),
            (Format::Sage, Some(precision), _) => format!("K({centre}).add_bigoh({precision})"),
            (Format::Pari, ..) if *is_series => self.pari_series(&text),
            // PARI keeps a precision for each coordinate.
            (Format::Pari, Some(precision), degree @ 1..) => {
                (0..degree).fold(centre.into(), |sum, power| format!("{sum} + O({prime}^{precision})*a^{power}"))
            }
            _ => text,
        }
    }

    /// PARI takes the coefficients of a series for rational, unless a factor names their field.
    fn pari_series(&self, text: &str) -> String {
        let prime = &self.field.prime;
        match self.field.field.polynomial() {
            [] if prime == "0" => text.into(),
            [] => format!("Mod(1, {prime})*({text})"),
            _ => format!("a^0*({text})"),
        }
    }

    pub fn numbers(&self, numbers: &[Number]) -> String {
        list(numbers.iter().map(|number| self.number(number)))
    }

    /// What stands for no point and for no solution.
    pub fn nothing(&self) -> String {
        if self.format == Format::Text { "" } else { "[]" }.into()
    }

    /// A solution of linear congruences and the generators, as rows of plain representatives.
    pub fn generators(&self, solution: &[Number], generators: &Matrix<Number>) -> String {
        let entry = |number: &Number| match self.format {
            Format::Json => format!("{:?}", number.representative()),
            Format::Pari if self.field.is_series => self.pari_series(&number.representative()),
            _ => number.representative(),
        };
        let rows = [solution]
            .into_iter()
            .chain((0..generators.rows()).map(|row| generators.row(row)))
            .map(|row| list(row.iter().map(entry)));
        if self.format == Format::Text { rows.collect::<Vec<_>>().join("\n") } else { list(rows) }
    }

    /// In the other programs' forms, each residue is a ball of one digit.
    pub fn initial_ideal(&self, ideal: &InitialIdeal<Number>, names: &[String]) -> String {
        if self.format == Format::Text {
            ideal.to_string()
        } else {
            self.polynomials(ideal.polynomials(), names, Order::Grevlex)
        }
    }

    pub fn matrix(&self, matrix: &Matrix<Number>) -> String {
        let (height, width) = (matrix.rows(), matrix.columns());
        let rows: Vec<_> = (0..height).map(|row| self.numbers(matrix.row(row))).collect();
        let joined = || format!("[{}]", rows.iter().map(|row| &row[1..row.len() - 1]).collect::<Vec<_>>().join("; "));
        match self.format {
            Format::Json => list(rows),
            Format::Sage => format!("matrix(K, {height}, {width}, {})", list(rows)),
            Format::Pari if height * width == 0 => format!("matrix({height}, {width})"),
            Format::Pari => format!("Mat({})", joined()),
            Format::Text if width == 0 => "[]".into(),
            Format::Text => joined(),
        }
    }

    /// A polynomial in one variable, given with its constant coefficient first.
    pub fn univariate(&self, coefficients: &[Number], name: &str) -> String {
        let terms = coefficients.iter().enumerate().rev().filter(|term| !term.1.is_zero());
        let terms: Vec<_> = terms.map(|(power, number)| self.term(number, &[power as u32], &[name.into()])).collect();
        match self.format {
            Format::Json => self.numbers(coefficients),
            Format::Sage => format!("K['{name}']({})", self.numbers(coefficients)),
            Format::Pari => format!("Polrev({}, {name})", self.numbers(coefficients)),
            Format::Text if terms.is_empty() => "0".into(),
            Format::Text => terms.join(" + "),
        }
    }

    fn term(&self, coefficient: &Number, monomial: &[u32], names: &[String]) -> String {
        let powers = names.iter().zip(monomial).filter(|power| *power.1 > 0);
        let powers = powers
            .map(|(name, &exponent)| if exponent == 1 { format!("*{name}") } else { format!("*{name}^{exponent}") });
        format!("({}){}", self.number(coefficient), powers.collect::<String>())
    }

    pub fn basis(&self, basis: &Basis<Number>) -> String {
        let (names, text) = (basis.as_system().variables(), || format!("{basis:#}"));
        match self.format {
            Format::Text if !self.has_fractions => text(),
            Format::Text => {
                text().split_inclusive('\n').take(2).collect::<String>()
                    + &self.polynomials(basis.polynomials(), names, basis.order())
            }
            _ => self.polynomials(basis.polynomials(), names, basis.order()),
        }
    }

    pub fn everywhere(
        &self,
        all: &cdvr::Everywhere<Number>,
        names: &[String],
    ) -> Result<String, super::failure::Failure> {
        let object = |point: &cdvr::ExtensionPoint<Number>| {
            let class = point.class();
            let relations: Vec<_> =
                point.unramified_polynomial().into_iter().chain(point.eisenstein_polynomial()).collect();
            let texts: Vec<_> = (0..names.len()).filter_map(|variable| point.coordinate_text(variable)).collect();
            format!(
                "{{\"multiplicity\": {}, \"e\": {}, \"f\": {}, \"relations\": {}, \"coordinates\": {}}}",
                class.multiplicity(),
                class.ramification_index(),
                class.residue_degree(),
                quoted(&relations),
                quoted(&texts)
            )
        };
        match self.format {
            Format::Text => Ok(all.to_string()),
            Format::Json => Ok(format!(
                "{{\"variables\": {}, \"solutions\": {}}}",
                quoted(names),
                list(all.points().iter().map(object))
            )),
            _ => Err(super::failure::Failure::Input("`--everywhere` writes only text and JSON".into())),
        }
    }

    /// A basis in a Tate algebra. Every coefficient is written, as that of a constant bounds the terms that are left out.
    pub fn series(&self, basis: &cdvr::System<Number>) -> String {
        let polynomials = self.polynomials(basis.polynomials(), basis.variables(), Order::Grevlex);
        match self.format {
            Format::Text => format!("{basis:#}").split_inclusive('\n').take(2).collect::<String>() + &polynomials,
            _ => polynomials,
        }
    }

    /// As text, they stand one to a line.
    pub fn normal_forms(&self, forms: &[Polynomial<Number>], names: &[String]) -> String {
        if self.format != Format::Text {
            return self.polynomials(forms, names, Order::Grevlex);
        }
        let line = |form| self.polynomials(core::slice::from_ref(form), names, Order::Grevlex);
        forms.iter().map(line).collect::<Vec<_>>().join("\n")
    }

    fn polynomials(&self, polynomials: &[Polynomial<Number>], names: &[String], order: Order<'_>) -> String {
        let plain_names = if self.format == Format::Text { names.to_vec() } else { plain_names(names) };
        let polynomials = polynomials.iter().map(|polynomial| match self.format {
            Format::Json => {
                list(polynomial.terms().map(|(monomial, number)| format!("[{monomial:?}, {}]", self.number(&number))))
            }
            format => {
                let terms: Vec<_> =
                    polynomial.terms().map(|(monomial, number)| self.term(&number, monomial, &plain_names)).collect();
                match format {
                    _ if terms.is_empty() => "0".into(),
                    Format::Sage => sum(&terms),
                    _ => terms.join(" + "),
                }
            }
        });
        match self.format {
            Format::Text => polynomials.collect::<Vec<_>>().join(",\n"),
            Format::Json => format!("{{\"variables\": {}, \"polynomials\": {}}}", quoted(names), list(polynomials)),
            Format::Sage => format!(
                "R = PolynomialRing(K, {}, {plain_names:?}, order={}); {}, = R.gens()\n{}",
                names.len(),
                sage_order(order),
                plain_names.join(", "),
                list(polynomials)
            ),
            Format::Pari => self.declared(&plain_names, list(polynomials)),
        }
    }

    /// With `is_scalar`, a solution in one variable is written as a number.
    pub fn solutions(&self, solutions: &Solutions<Number>, names: &[String], is_scalar: bool) -> String {
        let entries = solutions.points().iter().map(|point| {
            let (coordinates, count) = (point.coordinates(), point.count());
            let text = if is_scalar { self.number(&coordinates[0]) } else { self.numbers(coordinates) };
            match self.format {
                Format::Json => format!(
                    "{{\"value\": {text}, \"count\": {count}, \"certified\": {}, \"cluster\": {}}}",
                    point.is_certified(),
                    point.is_cluster()
                ),
                Format::Text if point.is_cluster() => {
                    format!("# a multiple solution or a cluster, of {count}:\n{text}")
                }
                Format::Text if count > 1 => format!("# a multiple solution, of multiplicity {count}:\n{text}"),
                _ => text,
            }
        });
        match self.format {
            Format::Text => entries.collect::<Vec<_>>().join("\n"),
            Format::Json => format!(
                "{{\"variables\": {}, \"degree\": {}, \"outside\": {}, \"outside_is_exact\": {}, \"certainty\": \"{}\", \"solutions\": {}}}",
                quoted(names),
                solutions.degree(),
                solutions.outside(),
                solutions.is_outside_exact(),
                solutions.certainty(),
                list(entries)
            ),
            _ if solutions.points().iter().all(|point| point.count() == 1) => list(entries),
            _ => {
                let counts = solutions.points().iter().map(|point| point.count().to_string());
                format!("multiplicities = {};\n{}", list(counts), list(entries))
            }
        }
    }

    /// In the other programs' forms, a pair of lists: the certified solutions and the open boxes.
    pub fn search(&self, found: &Search<Number>, names: &[String]) -> String {
        let points = found.points().iter().map(|point| self.numbers(point.coordinates()));
        let boxes = found.open_boxes().iter().map(|balls| self.numbers(balls));
        match self.format {
            Format::Text => {
                points.chain(boxes.map(|text| format!("# an open box:\n{text}"))).collect::<Vec<_>>().join("\n")
            }
            Format::Json => format!(
                "{{\"variables\": {}, \"solutions\": {}, \"open\": {}, \"certainty\": \"{}\"}}",
                quoted(names),
                list(points),
                list(boxes),
                found.certainty()
            ),
            _ => list([list(points), list(boxes)]),
        }
    }

    /// In the other programs' forms, a list of the factors, each with its multiplicity, e and f.
    pub fn factors(&self, found: &Factorization<Number>, names: &[String]) -> String {
        let names = if self.format == Format::Text { names.to_vec() } else { plain_names(names) };
        let entries = found.factors().iter().map(|factor| {
            let (polynomial, multiplicity) = (self.univariate(factor.coefficients(), &names[0]), factor.multiplicity());
            let (e, f) = (factor.ramification_index(), factor.residue_degree());
            match self.format {
                Format::Text => format!("# multiplicity {multiplicity}, e = {e}, f = {f}:\n{polynomial}"),
                Format::Json => format!(
                    "{{\"coefficients\": {polynomial}, \"multiplicity\": {multiplicity}, \"e\": {e}, \"f\": {f}, \
                     \"multiplicities\": \"{}\", \"exclusions\": \"{}\"}}",
                    found.multiplicity_certainty(),
                    found.exclusion_certainty()
                ),
                Format::Sage | Format::Pari => format!("[{polynomial}, {multiplicity}, {e}, {f}]"),
            }
        });
        if self.format == Format::Text {
            entries.collect::<Vec<_>>().join("\n")
        } else {
            self.declared(&names, list(entries))
        }
    }

    /// Prints a list as its items come, and says whether it was read to the end.
    pub fn stream(&self, items: impl Iterator<Item = Result<String, Failure>>) -> Result<bool, Failure> {
        let [open, between, close] = if self.format == Format::Text { ["", "\n", "\n"] } else { ["[", ", ", "]\n"] };
        let (mut output, mut before) = (stdout().lock(), self.document(open));
        for item in items {
            if !is_read(write!(output, "{before}{}", item?))? {
                return Ok(false);
            }
            before = between.into();
        }
        let end = if before == between {
            close.into()
        } else if self.format == Format::Text {
            before
        } else {
            before + close
        };
        is_read(write!(output, "{end}"))
    }

    pub fn valuations(&self, valuations: &Valuations) -> String {
        let value = |valuation: &cdvr::Valuation| match (self.format, valuation.fraction()) {
            (Format::Json, _) => format!("\"{valuation}\""),
            (_, None) => "oo".into(),
            _ => valuation.to_string(),
        };
        let pairs =
            valuations.vectors().map(|(vector, count)| format!("[{}, {count}]", list(vector.iter().map(value))));
        if self.format == Format::Text { valuations.to_string() } else { list(pairs) }
    }

    pub fn parametrization(&self, all: &Parametrization<Number>, names: &[String]) -> String {
        let (form, polynomial, denominator) =
            (self.numbers(all.form()), self.univariate(all.polynomial(), "T"), self.univariate(all.denominator(), "T"));
        let numerators = all.numerators().iter().map(|numerator| self.univariate(numerator, "T"));
        match self.format {
            Format::Text => {
                let lines: String = names
                    .iter()
                    .zip(numerators)
                    .map(|(name, numerator)| format!("\nnumerator of {name}: {numerator}"))
                    .collect();
                format!("form: {form}\npolynomial: {polynomial}\ndenominator: {denominator}{lines}")
            }
            Format::Json => format!(
                "{{\"variables\": {}, \"form\": {form}, \"polynomial\": {polynomial}, \"denominator\": {denominator}, \"numerators\": {}}}",
                quoted(names),
                list(numerators)
            ),
            _ => self.declared(&["T".into()], list([form, polynomial, denominator, list(numerators)])),
        }
    }
}
