use std::f64::consts::{E, PI};

use super::*;
use crate::message::{Language, Place};

pub(super) const POINT: [f64; 2] = [0.3, 0.7];

pub(super) fn parse_in(text: &str, variables: Variables) -> Result<Formula, Refusal> {
    let parameters =
        [("k", 3.0), ("A", 5.0), ("a", 1.5), ("alpha", 0.25), ("ω", 2.0), ("c_1", 7.0), ("x0", 0.1), ("amp", 4.0)];
    let parameters = parameters.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    Formula::parse(text, "f", &Scope { variables, parameters: &parameters })
}

pub(super) fn parse(text: &str) -> Formula {
    parse_in(text, Variables::Plane).unwrap_or_else(|refusal| panic!("{text}: {refusal}"))
}

fn is_close(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * (1.0 + b.abs())
}

fn laplacian(u: &Formula) -> Formula {
    u.derivative(0).derivative(0) + u.derivative(1).derivative(1)
}

#[test]
fn every_spelling_has_its_value() {
    let [x, y] = POINT;
    let (r, theta) = (x.hypot(y), y.atan2(x));
    let cases: &[(f64, &[&str])] = &[
        (
            -x * x,
            &["-x^2", "−x²", "-x**2", "-x.^2", "-xx", "-pow(x,2)", "- x ^ {2}", "-𝑥²", "+-X^2", "-np.power(x, 2)"],
        ),
        (512.0, &["2^3^2", "2**3**2", "2^(3)^2", "2⁹", "5.12e2", "5,12E+2", "5{,}12\\cdot10^2", "５１２"]),
        (1.0 / x, &["x^-1", "x⁻¹", "1./x", "1÷x", "\\frac1x", "\\dfrac{1}{x}", "x^{-1}", "x**-1"]),
        (
            x / 2.0,
            &["1/2x", "0,5x", ".5x", "½x", "\\frac12x", "\\frac{x}2", "5e-1x", "x*0,5", "5.e-1*x", "x\u{a0}/\u{202f}2"],
        ),
        (
            x * y,
            &[
                "xy",
                "x y",
                "x·y",
                "x×y",
                "x.*y",
                "(x)(y)",
                "[x]{y}",
                "|x||y|",
                "x\\,y",
                "$x \\cdot y$",
                "\\(x\\times y\\)",
            ],
        ),
        (
            x + y,
            &[
                "f(x,y) = x+y",
                "u_0 := x+y;",
                "f = @(x,y) x+y",
                "lambda x, y: x+y",
                "func f = x+y;",
                "f\\left(x,y\\right)=x+y",
            ],
        ),
        (
            (2.0 * PI * x).sin() * (2.0 * PI * y).sin(),
            &[
                "sin 2πx sin 2πy",
                "sin2pixsin2piy",
                "Sin[2 Pi x] SEN(2PI Y)",
                "\\sin 2\\pi x\\sin\\left(2\\pi y\\right)",
                "sin ωπx * sin(omega pi y)",
            ],
        ),
        (
            r.powf(2.0 / 3.0) * (2.0 * theta / 3.0).sin(),
            &["r^(2/3) sin(2theta/3)", "r^{\\frac23}\\sin\\frac{2\\vartheta}{3}", "∛(r²) sin(⅔θ)"],
        ),
        (
            x.sin().powi(2),
            &["sin²x", "sin^2(x)", "sin^2x", "sin(x)^2", "\\sin^{2} x", "\\operatorname{sen}^2 x", "1/csc²x"],
        ),
        ((x * x).sin(), &["sin x^2", "sin x²", "Math.sin(x*x)"]),
        (x.asin(), &["sin^-1(x)", "sin⁻¹x", "\\sin^{-1}x", "arcsin x", "ASIN(x)", "np.arcsin(x)"]),
        (x.sin() * y.exp(), &["sin x e^y", "eʸsinx", "exp y sin x", "sin x\\,\\mathrm{e}^{y}"]),
        ((-x).exp(), &["e^{-x}", "e^-x", "e⁻ˣ", "exp(-x)", "exp -x", "1/e^x", "cosh x - sinh x"]),
        (2.0 * E - x, &["2e-x", "2e - x", "2 np.e-x"]),
        (
            ((x - 1.0).abs() - y * 2.0).abs(),
            &["||x-1|-2y|", "|2y-|x-1||", "\\left|\\left|x-1\\right|-2y\\right|", "abs(abs(x-1)-2y)"],
        ),
        (2f64.sqrt() * x, &["√2x", "√2 x", "x√2", "\\sqrt2 x", "\\sqrt{2}x", "sqrt(2)x", "\\sqrt[2]{2}x", "2^½x"]),
        (
            -2.0,
            &[
                "\\sqrt[3]{-8}",
                "cbrt(-8)",
                "⌊-1.5⌋",
                "ceil(-2,5)",
                "round(-2.2)",
                "-log_{10}100",
                "-log2(4)",
                "-mod(-1,3)",
                "-4sin 30°",
            ],
        ),
        (4.0 * x - x * x.ln(), &["4x-xln(x)", "4x - x log x", "4x-xlnx", "4x-x\\ln|x|"]),
        (100f64.ln(), &["log100", "ln 100"]),
        (
            1.0,
            &[
                "0<x<1",
                "0 ≤ x ≤ y",
                "x<y and y<1",
                "x>y || y<1",
                "(x>y)|(y<1)",
                "(x<y)&(y<1)",
                "not x>y",
                "x != y",
                "x<y ? 1 : 2",
                "|x|<0.1 || |y|<1",
            ],
        ),
        (0.0, &["0<y<x", "x>y or y>1", "x==y", "if(x=y,1,0)", "sign(0)", "heaviside(-x)", "x>1 and ln(x-1)<0"]),
        (
            5.0,
            &[
                "max(0,5)",
                "max(1,2,5)",
                "max(0,5; 5)",
                "max((0,5),5)",
                "10max(|0,5|,0)",
                "hypot(3,4)",
                "np.where(x<y,5,6)",
            ],
        ),
        (5.0 * (3.0 * x).sin(), &["Asin(kx)", "A sin kx"]),
        (0.25 * 7.0 * (x - 0.1), &["alpha c_1 (x-x0)", "αc₁(x-x₀)", "\\alpha c_{1}(x-x_0)", "alphac1(x-x0)"]),
        (4.0 * x, &["ampx", "xamp", "amp*x"]),
    ];
    for (value, spellings) in cases {
        for text in *spellings {
            let found = parse(text).at(POINT);
            assert!(is_close(found, *value, 1e-14), "{text} gives {found}, not {value}");
        }
    }
}

#[test]
fn only_doubtful_readings_are_warned_of() {
    for text in
        ["1/2x", "1/2 sin(x)", "e^2x", "x^1/2", "sin x/2", "sin pi*x", "√2x", "1,000", "E x", "asin(x)", "sin x (1-x)"]
    {
        assert_eq!(parse(text).warnings().len(), 1, "{text}");
    }
    for text in
        ["1/2*x", "x/2", "1/(2x)", "x^2y", "x^2/2", "sin 2πx sin 2πy", "\\frac12x", "0,125", "e^x sin y", "√2/2"]
    {
        assert_eq!(parse(text).warnings(), [], "{text}");
    }
}

#[test]
fn a_refusal_marks_the_fault_and_suggests_the_fix() {
    for (text, marked, advice) in [
        ("sin(x", "(", "Add “)”"),
        ("x+*y", "*", "between “+” and “*”"),
        ("π²+", "+", "after “+”"),
        ("(x]", "]", "“)” is needed"),
        ("x)", ")", "closes nothing"),
        ("2 3", "2 3", "2*3"),
        ("1.2.3", "1.2.3", "side by side"),
        ("x2", "x2", "x^2"),
        ("x 2", "x 2", "x^2"),
        ("1+sqr(x)", "sqr", "“sqrt”"),
        ("sni(x)", "sni", "“sin”"),
        ("thetha", "thetha", "“theta”"),
        ("foo(x)", "foo", "not a known function"),
        ("e x p", "p", "parameter"),
        ("sin", "sin", "one argument"),
        ("if(x<0,5,1,2)", "if", "with a point"),
        ("ln^-1(x)", "ln", "1/ln(x)"),
        ("-Δu = 1", "=", "only what follows"),
        ("\\int x", "\\int", "LaTeX"),
        ("1e999", "1e999", "too large"),
        ("x, y", ",", "separates"),
        ("", "", "empty"),
    ] {
        let refusal = parse_in(text, Variables::Plane).expect_err(text);
        let Some(Place::Text { start, end } | Place::Name { start, end, .. }) = refusal.place.as_deref() else {
            panic!("{text} has no place");
        };
        assert_eq!(text.chars().take(*end).skip(*start).collect::<String>(), marked, "{text}");
        assert!(refusal.to_string().contains(advice), "{text}: {refusal}");
    }
}

#[test]
fn a_new_name_is_offered_as_a_parameter() {
    for (text, expected) in [
        ("z", "z"),
        ("sin(mπx)", "m"),
        ("bx", "b"),
        ("Bsin(x)", "B"),
        ("b(x+1)", "b"),
        ("eps*x", "eps"),
        ("rho", "rho"),
        ("\\beta x", "beta"),
        ("k_2x", "k_2"),
        ("k_max", "k_max"),
        ("y0", "y0"),
        ("width", "width"),
        ("λx", "λ"),
    ] {
        let place = parse_in(text, Variables::Plane).expect_err(text).place;
        assert!(matches!(place.as_deref(), Some(Place::Name { name, .. }) if name == expected), "{text}: {place:?}");
    }
    for name in ["k", "E", "R", "alpha", "ε", "k_max", "x0", "c₁", "lambda"] {
        assert_eq!(check_parameter_name(name), Ok(()), "{name}");
    }
    for name in ["", "x", "e", "PI", "θ", "Sin", "and", "2k", "k_", "a b", "<b>", "kˣ", &"k".repeat(33)] {
        assert!(check_parameter_name(name).is_err(), "{name}");
    }
}

#[test]
fn the_line_has_only_x() {
    assert_eq!(parse_in("y = 2x", Variables::Line).unwrap().at([2.0, 0.0]), 4.0);
    for text in ["xy", "r", "θ"] {
        assert!(parse_in(text, Variables::Line).unwrap_err().to_string().contains("only variable is x"));
    }
}

#[test]
fn theta_is_below_two_pi() {
    let theta = parse("theta");
    let angles = [[1.0, 0.0], [1.0, -1e-300], [-1.0, -0.0], [0.0, -1.0], [0.0, 0.0]].map(|point| theta.at(point));
    assert_eq!(angles, [0.0, 0.0, PI, 1.5 * PI, 0.0]);
}

#[test]
fn a_value_that_is_not_finite_is_refused_with_its_point() {
    for text in ["sqrt(x)", "max(ln(x), 0)", "if(sqrt(x) < 1, 1, 2)", "1^sqrt(x)", "1/(x+1)"] {
        let refusal = parse(text).try_eval(&[1.0, -1.0], &[0.0, 2.0], &mut [0.0; 2]).unwrap_err();
        assert_eq!(refusal.place.as_deref(), Some(&Place::Plane { points: vec![[-1.0, 2.0]], paths: Vec::new() }));
        assert!(refusal.message.text(Language::Italian).contains("(−1, 2)"));
    }
    assert_eq!(parse("1/0").as_constant(), None);
    assert_eq!(parse("k^2 + 0x").as_constant(), Some(9.0));
}

#[test]
fn the_branch_not_taken_leaks_no_nan() {
    for text in [
        "if(x > 0, sqrt(x), 0)",
        "max(x, 0)^1.5",
        "sqrt(max(xy, 0))",
        "if(x > 0, x ln(x), 0) sin(y)",
        "max(x, 0)^(2+y)",
    ] {
        let u = parse(text);
        assert_eq!([u.clone(), u.derivative(0), laplacian(&u)].map(|f| f.at([-1.0, 0.5])), [0.0; 3], "{text}");
        assert!(u.is_piecewise());
    }
    assert!(!parse("abs(k) sin(r)").is_piecewise());
}

#[test]
fn laplacians_match_their_closed_forms() {
    for (u, expected, point) in [
        ("r^(2/3) sin(2theta/3)", 0.0, [-0.4, -0.2]),
        ("ln(r) + atan2(y, x)", 0.0, POINT),
        ("r^2", 4.0, [0.0, 0.0]),
        ("exp(-r^2)", -4.0, [0.0, 0.0]),
        ("r^3", 0.0, [0.0, 0.0]),
        ("r^3", 18.0, [0.0, 2.0]),
        ("r", 0.5, [0.0, 2.0]),
        ("|x|^2 + cos|y|", 1.0, [0.0, 0.0]),
        ("x^y", 6.0 * 2.0 + 8.0 * 2f64.ln().powi(2), [2.0, 3.0]),
        ("tanh(1000x)", 0.0, [1.0, 0.0]),
    ] {
        let found = laplacian(&parse(u)).at(point);
        assert!(is_close(found, expected, 1e-13), "Δ {u} is {found}");
    }
}

#[test]
fn derived_formulas_are_simplified() {
    let f = -laplacian(&parse("sin(πx) sin(πy)"));
    assert_eq!(f.code(Dialect::Plain), "2*pi^2*sin(pi*x)*sin(pi*y)");
    assert_eq!(laplacian(&parse("x(1-x)/2")).as_constant(), Some(-1.0));
    assert_eq!(f.clone().named("equation.f").try_at([f64::NAN, 0.0]).unwrap_err().field(), "equation.f");
}

#[test]
fn code_has_real_numbers_and_parameter_values() {
    let formula = parse("-x^2/k + (x<1/3) ln(y)");
    assert_eq!(formula.code(Dialect::FreeFem), "-(x^2.0/3.0) + (x < 1.0/3.0 ? 1.0 : 0.0)*log(y)");
    assert_eq!(formula.code(Dialect::NumPy), "-x**2.0/3.0 + np.where(x < 1.0/3.0, 1.0, 0.0)*np.log(y)");
}

#[test]
fn mathml_shows_how_the_text_was_read() {
    // The markup in short: fractions, powers and subscripts keep a mark, and other tags go.
    let outline = |formula: Formula| {
        let marks = [
            ("<mfrac>", "frac["),
            ("<msup>", "sup["),
            ("<msub>", "sub["),
            ("</mfrac>", "]"),
            ("</msup>", "]"),
            ("</msub>", "]"),
        ];
        let markup = marks.iter().fold(formula.mathml(), |markup, (tag, mark)| markup.replace(tag, mark));
        markup.split(['<', '>']).step_by(2).collect::<String>().replace(['\u{2061}', '\u{2062}'], "")
    };
    for (text, expected) in [
        ("1/2x", "frac[12]x"),
        ("1/(2x)", "frac[12x]"),
        ("((x))+(y*2)", "x+y⋅2"),
        ("x-(y-1)", "x−(y−1)"),
        ("(-x)^2-x^2", "sup[(−x)2]−sup[x2]"),
        ("alpha c_1 sen²x", "αsub[c1]sup[sin2](x)"),
        ("5(x<y)", "5(x&lt;y)"),
        ("2e-7", "2×sup[10−7]"),
    ] {
        assert_eq!(outline(parse(text)), expected);
    }
    assert_eq!(outline(-laplacian(&parse("sin(πx)"))), "sup[π2]sin(πx)");
}

#[test]
fn equality_follows_the_parameters_that_are_used() {
    let with = |k: f64, unused: f64| {
        let parameters = BTreeMap::from([("k".to_owned(), k), ("m".to_owned(), unused)]);
        Formula::parse("kx", "f", &Scope { variables: Variables::Plane, parameters: &parameters }).unwrap()
    };
    assert_eq!(with(1.0, 1.0), with(1.0, 2.0));
    assert_ne!(with(1.0, 1.0), with(2.0, 1.0));
}

#[cfg(not(target_arch = "wasm32"))]
mod native {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn exercise(formula: &Formula) {
        let second = formula.derivative(0).derivative(1);
        assert!(second.body.nodes.len() <= 60 * formula.body.nodes.len());
        for formula in [formula, &second] {
            let mut out = [0.0];
            formula.eval(&POINT[..1], &POINT[1..], &mut out);
            assert!(out[0] == formula.at(POINT) || (out[0].is_nan() && formula.at(POINT).is_nan()));
            let markup = formula.mathml();
            assert_eq!(markup.matches("<m").count(), markup.matches("</m").count());
            assert!(!formula.code(Dialect::NumPy).is_empty());
        }
    }

    #[test]
    fn the_largest_formulas_fit_in_a_small_stack() {
        let check = || {
            for link in ["x+", "x*", "y/", "xy", "(x+y)", "sin(x)", "-", "x<", "x or ", "sin2", "|x|"] {
                exercise(&parse(&(link.repeat((MAX_LENGTH - 1) / link.len()) + "x")));
            }
            let dense = "x or y and x<1-y/-max(x,";
            for (open, close) in [
                ("(", ")"),
                ("sin(", ")"),
                ("sin ", ""),
                ("x^", ""),
                ("y^(", ")"),
                ("|y+", "|"),
                ("\\frac{y}{", "}"),
                ("not ", ""),
                ("mod(", ",y)"),
                (dense, ")^2"),
                ("y if x else ", ""),
                ("if x then y else ", ""),
                ("Piecewise((", ",y<1))"),
                ("log(", ", 2)"),
            ] {
                let nested = |depth| [open.repeat(depth), "x".to_owned(), close.repeat(depth)].concat();
                exercise(&parse(&nested(MAX_DEPTH)));
                assert!(parse_in(&nested(MAX_DEPTH + 1), Variables::Plane).unwrap_err().to_string().contains("200"));
            }
            assert!(
                parse_in(&"x".repeat(MAX_LENGTH + 1), Variables::Plane).unwrap_err().to_string().contains("10,000")
            );
        };
        std::thread::Builder::new().stack_size(700_000).spawn(check).unwrap().join().unwrap();
    }

    fn formulas() -> impl Strategy<Value = String> {
        const LEAVES: &[&str] = &["x", "y", "r", "theta", "pi", "e", "k", "2", "0.37", "3"];
        const SHAPES: &[&str] = &[
            "(#+@)",
            "(#-@)",
            "(#*@)",
            "(#/@)",
            "(#)^(@)",
            "(-#)",
            "(#)^2",
            "(#)^-3",
            "(#)^1.5",
            "sin(#)",
            "cos(#)",
            "tan(#)",
            "asin(#)",
            "acos(#)",
            "atan(#)",
            "sinh(#)",
            "cosh(#)",
            "tanh(#)",
            "asinh(#)",
            "acosh(#)",
            "atanh(#)",
            "exp(#)",
            "ln(#)",
            "log10(#)",
            "log2(#)",
            "sqrt(#)",
            "cbrt(#)",
            "abs(#)",
            "sec(#)",
            "acot(#)",
            "min(#, @)",
            "max(#, @)",
            "atan2(#, @)",
            "hypot(#, @)",
            "if(x<y, #, @)",
            "(0<x<y or y<0)*(#)",
            "floor(2x)*(#)",
            "sign(y)*(#)",
            "erf(#)",
            "erfc(#)",
            "besselj(1, #)",
            "besselj(2/3, #)",
            "bessely(0, #)",
            "besseli(0, #)",
            "log(#, 3)",
            "\\sqrt[5]{#}",
            "(# if x<y else @)",
        ];
        prop::sample::select(LEAVES).prop_map(str::to_owned).prop_recursive(4, 24, 2, |inner| {
            (prop::sample::select(SHAPES), inner.clone(), inner)
                .prop_map(|(shape, a, b)| shape.replace('#', &a).replace('@', &b))
        })
    }

    fn noise() -> impl Strategy<Value = String> {
        const PIECES: &str = "x y r e k z 1 0 2.5 , . ; ( ) [ ] { } | + - * / ^ ² ⁻ ₁ _ √ ½ ° < = ! ? : & $ \\ \\frac \\left \\right \
            \\sqrt \\pi sin max if log not or then else Piecewise True erf besselj x[0] x(2) np. @ é 𝑥 \u{2062} \u{0}";
        let pieces: Vec<_> = PIECES.split(' ').chain([" "]).collect();
        prop::collection::vec(prop::sample::select(pieces), 0..10).prop_map(|pieces| pieces.concat())
    }

    /// The central difference, where halving the step shows that it can be trusted.
    fn difference(formula: &Formula, point: [f64; 2], axis: usize) -> Option<f64> {
        let at = |step: f64| formula.at([0, 1].map(|i| point[i] + if i == axis { step } else { 0.0 }));
        let [coarse, fine] = [2e-5, 1e-5].map(|h| (at(h) - at(-h)) / (2.0 * h));
        (at(0.0).abs() < 1e3 && fine.abs() < 1e3 && is_close(coarse, fine, 1e-7)).then_some(fine)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn derivatives_match_differences(text in formulas(), x in -1.0..1.0, y in -1.0..1.0, axis in 0..2usize) {
            let u = parse(&text);
            for formula in [u.derivative(1 - axis), u.clone()] {
                if let Some(expected) = difference(&formula, [x, y], axis).filter(|_| u.at([x, y]).is_finite()) {
                    let found = formula.derivative(axis).at([x, y]);
                    // NaN is fair where a part of the formula sits on the edge of its domain, as in acos(r/r).
                    prop_assert!(!found.is_finite() || is_close(found, expected, 1e-5), "{found} against {expected}");
                }
            }
        }

        #[test]
        fn printed_code_reads_back(text in formulas(), x in -1.0..1.0, y in -1.0..1.0) {
            for formula in [parse(&text), parse(&text).derivative(0)] {
                let expected = formula.at([x, y]);
                if difference(&formula, [x, y], 0).is_some() {
                    let code = formula.code(Dialect::Plain);
                    prop_assert!(is_close(parse(&code).at([x, y]), expected, 1e-7), "{code}");
                }
            }
        }

        #[test]
        fn batches_agree_with_single_points(text in formulas(), count in 0..300usize) {
            let formula = parse(&text).derivative(0);
            let x: Vec<f64> = (0..count).map(|i| (i as f64).sin()).collect();
            let y: Vec<f64> = (0..count).map(|i| (i as f64).sqrt().cos()).collect();
            let mut out = vec![0.0; count];
            formula.eval(&x, &y, &mut out);
            for i in 0..count {
                let single = formula.at([x[i], y[i]]);
                prop_assert!(out[i] == single || (out[i].is_nan() && single.is_nan()));
            }
        }

        #[test]
        fn any_text_is_read_or_refused_in_place(texts in prop::collection::vec(noise(), 8)) {
            for text in texts {
                match parse_in(&text, Variables::Plane).map_err(|refusal| refusal.place.map(|place| *place)) {
                    Ok(formula) => exercise(&formula),
                    Err(Some(Place::Text { start, end } | Place::Name { start, end, .. })) => {
                        prop_assert!(start <= end && end <= text.chars().count());
                    }
                    Err(place) => prop_assert!(false, "{place:?}"),
                }
            }
        }
    }
}

#[test]
fn a_derived_formula_shows_few_digits_and_no_round_off() {
    let scope = Scope { variables: Variables::Plane, parameters: &BTreeMap::new() };
    let slope = |text| Formula::parse(text, "", &scope).unwrap().derivative(0);
    assert!(slope("0.09 sqrt(2) x y").mathml().contains("<mn>0.127279</mn>"));
    assert!(slope("1234567 x y").mathml().contains("<mn>1234567</mn>"));
    assert_eq!(slope("0.1 x + 0.2 sin(y) + 0.2 x - 0.3 x").as_constant(), Some(0.0));
}
