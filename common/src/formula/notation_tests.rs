//! Other systems' notation, special functions, and formulas whose parts overflow.

use super::tests::{POINT, parse, parse_in};
use super::*;

/// Each formula with a value of x, and there its value and first two derivatives according to mpmath.
fn assert_values(cases: &[(&str, f64, [f64; 3])], tolerance: f64) {
    for &(text, x, expected) in cases {
        let mut formula = parse(text);
        for (order, expected) in expected.into_iter().enumerate() {
            let (found, mut batch) = (formula.at([x, 0.0]), [0.0; 2]);
            formula.eval(&[0.1, x], &[0.0; 2], &mut batch);
            assert!((found / expected - 1.0).abs() < tolerance, "derivative {order} of {text} is {found}");
            assert_eq!(batch[1], found, "{text}");
            formula = formula.derivative(0);
        }
    }
}

#[test]
fn special_functions_match_mpmath() {
    let cases = [
        ("erf(2x)", 0.3, [0.603856090847926, 1.57448686342857, -3.77876847222858]),
        ("erfc(x)", 5.0, [1.53745979442803e-12, -1.56708665310173e-11, 1.56708665310173e-10]),
        ("besselj(0, x)", 3.0, [-0.260051954901933, -0.339058958525936, 0.373071607743912]),
        ("BesselJ[3, x]", -2.0, [-0.128943249474402, 0.159419154404035, -0.0814694846409852]),
        ("besselj(2/3, 4x)", 0.3, [0.62892578384038, 0.408728923885498, -8.31943594777858]),
        ("besselj(150, x)", 160.0, [0.00204365298530236, -0.0374454149745847, -1.34397600978032e-05]),
        ("bessely(1, x)", 0.2, [-3.32382498811185, 15.5380196181871, -157.46189780562]),
        ("bessely(1/2, x)", 7.0, [-0.227355823874829, 0.21436847578169, 0.195571777212777]),
        ("besseli(0, x)", 2.0, [2.27958530233607, 1.59063685463733, 1.4842668750174]),
        ("ufl.bessel_I(1, x)", -30.0, [-768532038938.957, 756054563192.679, -744184144653.578]),
        ("besseli(-1/3, x)", 0.5, [1.28425456612739, -0.399886479616027, 2.65480733252718]),
    ];
    assert_values(&cases, 1e-9);
    for (text, value) in [("besselj(0, 0)", 1.0), ("besseli(0, 0)", 1.0), ("besseli(-1, 0) + besselj(1/2, 0)", 0.0)] {
        assert_eq!(parse(text).as_constant(), Some(value), "{text}");
    }
    for text in ["besselj(1/2, -x)", "bessely(0, -x)", "bessely(1/2, -x)", "besseli(1/2, -x)", "bessely(0, 0)"] {
        assert!(parse(text).try_at(POINT).is_err(), "{text}");
    }
}

#[test]
fn a_quotient_whose_parts_overflow_has_its_value() {
    let cases = [
        ("(exp(1000x) - 1)/(exp(1000) - 1)", 0.999, [0.367879441171442, 367.879441171442, 367879.441171442]),
        (
            "(exp(1000x) - 1)/(exp(1000) - 1)",
            0.5,
            [7.12457640674129e-218, 7.12457640674129e-215, 7.12457640674129e-212],
        ),
        ("e^(710x)/e^710", 0.999, [0.491644197460965, 349.067380197285, 247837.839940072]),
        ("exp(709x)/exp(710x)", 1.0, [0.367879441171442, -0.367879441171442, 0.367879441171442]),
        ("exp(-744x)/exp(-743x)", 1.0, [0.367879441171442, -0.367879441171442, 0.367879441171442]),
        ("sinh(2000x)/cosh(2000)", -0.999, [-0.135335283236612, 270.670566473225, -541341.13294645]),
        ("cosh(900x) sech(900)", 0.99, [0.000123409804086679, 0.111068823678011, 99.9619413102096]),
        ("10^(400x)/10^400", 0.99, [9.99999999999992e-05, 0.0921034037197611, 84.8303697676537]),
        ("x (-x)^401/(x^400 + 1)", 10.0, [-100.0, -20.0, -2.0]),
        ("ln(1 + exp(1000x))/sqrt(1 + x)", 2.0, [1154.70053837925, 384.900179459751, -96.2250448649376]),
        ("exp(x^2) erfc(x)", 30.0, [0.0187958888614168, -0.000625835410507484, 4.16530923844589e-05]),
        ("besseli(0, 1000x)/besseli(0, 1000)", 0.999, [0.368063565062027, 367.879302917179, 367695.317511559]),
    ];
    assert_values(&cases, 1e-6);
    assert!((parse("exp(1000)/exp(999)").as_constant().unwrap().ln() - 1.0).abs() < 1e-12);
    for (text, value) in [("exp(-1000)", 0.0), ("1 - exp(-1000)", 1.0), ("exp(901) > exp(900)", 1.0)] {
        assert_eq!(parse(text).as_constant(), Some(value), "{text}");
    }
    for (text, value) in [("1/(1 + exp(1e4x))", 0.0), ("exp(-1/max(-x, 0))", 0.0), ("min(exp(1e4x), 2)", 2.0)] {
        assert_eq!(parse(text).at(POINT), value, "{text}");
    }
    for text in ["exp(1000)", "exp(1e4x)/exp(1000)", "exp(1e4x)/(x - 0.3)", "sqrt(-exp(1e4x))/exp(1500)"] {
        assert!(parse(text).try_at(POINT).is_err(), "{text}");
    }
}

#[test]
fn other_systems_notation_has_its_value_and_no_warning() {
    let [x, y] = POINT;
    let cases: &[(f64, &[&str])] = &[
        (x * y * y, &["x[0]*x[1]**2", "x[0]x[1]²", "ufl.pow(x[1], 2)*x[0]", "sympy.Abs(x[0])yy"]),
        (x * (1.0 - x), &["x(1 - x)", "x[1 - x]", "x(1-x[0])"]),
        (
            y,
            &[
                "Piecewise((1, x > 1), (y, True))",
                "sympy.Piecewise((1,1<x),(y,(0<x)&(x<1)),(2,True))",
                "Piecewise[{{1, x > 1}, {y, x > 0 && y > 0}}]",
                "Piecewise[{{1,2<x}}, y]",
                "y + Piecewise[{{1, x > 1}}]",
                "|Piecewise((|y|, True))|",
                "y if x < 1 else 0",
                "1 + x if x > 1 else 2 if y > 1 else y",
                "y if (x < 0,5) and (y < 1) else 0",
                "if x > 1 then 0 else y",
                "if (x < 1) then if y > 1 then 1 else y else 2",
                "2 if(x < 1, y/2, 0)",
                "y HeavisideTheta[x - 0.2]",
                "y UnitStep[x - 0.3]",
                "y Boole[0 < x < 1] + Boole[False]",
            ],
        ),
        (y.atan2(x), &["ArcTan[x, y]", "ArcTan[x,y]"]),
        (y.log2(), &["log(y, 2)", "math.log(y,2)", "Log[2, y]", "log(0,7; 2)"]),
        (0.5_f64.ln() + 0.5_f64.atan(), &["log(0,5) + arctan(0,5)"]),
        (-2.0, &["\\sqrt[5]{-32}", "\\sqrt[k]{-8}", "-\\sqrt[4]{16}", "\\sqrt[7]{-128x/0.3}"]),
    ];
    for (value, spellings) in cases {
        for text in *spellings {
            let formula = parse(text);
            assert!((formula.at(POINT) - value).abs() < 1e-14, "{text} gives {}", formula.at(POINT));
            assert_eq!(formula.warnings(), [], "{text}");
        }
    }
    for text in ["Piecewise((1, x > 1))", "\\sqrt[4]{-16}"] {
        assert!(parse(text).at(POINT).is_nan(), "{text}");
    }
}

#[test]
fn a_doubtful_reading_has_a_warning() {
    let [x, y] = POINT;
    for (text, value) in [
        ("x(1)", x),
        ("2x(2)", 2.0 * y),
        ("x[2]", 2.0 * x),
        ("cos2(x)", (2.0 * x).cos()),
        ("cos2 x", (2.0 * x).cos()),
        ("sin-1(x)", -x.sin()),
        ("tan−1x", -x.tan()),
        ("(x-1)2", 2.0 * (x - 1.0)),
        ("|x|3", 3.0 * x),
        ("2\\frac{1}{2}", 1.0),
        ("-3\\frac14", -0.75),
        ("log(8,2)", 8.2_f64.ln()),
        ("log(2, y)", 1.0 / y.log2()),
        ("arctan(y, x)", y.atan2(x)),
        ("ArcTan(x, y)", y.atan2(x)),
    ] {
        assert!((parse(text).at(POINT) - value).abs() < 1e-14, "{text}");
        assert_eq!(parse(text).warnings().len(), 1, "{text}");
    }
    for text in ["cos2x", "cos 2 x", "\\cos2\\pi x", "sin-x", "2\\frac{x}{2}", "x^2\\frac12", "√2 (x)", "log2(x)"] {
        assert_eq!(parse(text).warnings(), [], "{text}");
    }
}

#[test]
fn a_malformed_choice_or_call_is_explained() {
    let many_pieces = format!("Piecewise({}(0, True))", "(1, x < 0), ".repeat(MAX_DEPTH));
    for (text, advice) in [
        ("y if x > 1", "2 if x < 1 else 3"),
        ("if x > 1 then 2", "then 2 else 3"),
        ("if(x > 1, 2)", "a condition and two values"),
        ("Piecewise(1, x < 0)", "pairs"),
        ("Piecewise", "pairs"),
        ("besselj(x, 0)", "order"),
        ("besselj(x)", "two arguments"),
        (&many_pieces, "200"),
    ] {
        let refusal = parse_in(text, Variables::Plane).expect_err(text).to_string();
        assert!(refusal.contains(advice), "{text}: {refusal}");
    }
    assert!(parse_in("x[1]", Variables::Line).unwrap_err().to_string().contains("only variable is x"));
}

#[test]
fn parameters_outrank_added_names() {
    let with = |names: &[&str], text: &str| {
        let parameters = names.iter().map(|&name| (name.to_owned(), 2.0)).collect();
        let formula = Formula::parse(text, "f", &Scope { variables: Variables::Plane, parameters: &parameters });
        formula.map(|formula| (formula.at([1.0, 0.0]), formula.warnings().len())).unwrap()
    };
    for (name, _) in names::added() {
        assert_eq!(check_parameter_name(name), Ok(()));
        assert_eq!(with(&[name], &format!("{name}(x + 2)")), (6.0, 0), "{name}");
    }
    assert_eq!(with(&["f"], "erf"), (2.0 * std::f64::consts::E, 1));
    assert_eq!(with(&["t", "h", "n"], "if x > 0 then t else h + n"), (2.0, 0));
    assert_eq!(with(&["ufl"], "ufl.*x"), (2.0, 0));
}

#[test]
fn code_has_special_functions_or_is_refused() {
    let formula = parse("erf(x) + besselj(2, y)");
    assert_eq!(formula.code(Dialect::FreeFem), "erf(x) + jn(2, y)");
    assert_eq!(formula.code(Dialect::NumPy), "special.erf(x) + special.jv(2.0, y)");
    assert!(formula.mathml().contains("<msub><mi>J</mi><mrow><mn>2</mn></mrow></msub>"));
    for (text, expected) in [
        ("bessely(1, x) + exp(-1000)x", [true, true]),
        ("besseli(0, x)", [false, true]),
        ("besselj(1/2, x)", [false, true]),
        ("exp(1000x)/exp(1000)", [false, false]),
    ] {
        assert_eq!([Dialect::FreeFem, Dialect::NumPy].map(|dialect| parse(text).check_code(dialect).is_ok()), expected);
    }
}
