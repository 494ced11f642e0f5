//! The curves against closed forms, and against sums over very small steps.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use super::{BEYOND_THE_ENDS, Curves, Pose, Worked};
use crate::ifc::space::Vector;
use crate::model::{Model, Node};

/// #3 is the origin, and #5 a line.
const BASICS: &str = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCDIRECTION((1.,0.));\
    #3=IFCAXIS2PLACEMENT2D(#1,$);#4=IFCVECTOR(#2,1.);#5=IFCLINE(#1,#4);";

/// #12 runs along the x axis for 100.
const STRAIGHT_PLAN: &str = "#12=IFCCOMPOSITECURVE((#13),.F.);\
    #13=IFCCURVESEGMENT(.DISCONTINUOUS.,#3,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.),#5);";

fn model_of(records: &str) -> Model {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4X3_ADD2'));ENDSEC;DATA;{BASICS}{records}ENDSEC;END-ISO-10303-21;"
    );
    Model::from_bytes("curve.ifc", text.into()).unwrap()
}

fn node(model: &Model, number: u64) -> Node<'_> {
    model.node(model.by_number(number).unwrap()).unwrap()
}

fn length(length: f64) -> String {
    format!("IFCLENGTHMEASURE({length:.15E})")
}

/// Of a segment that is cut from #10, and placed at the origin.
fn end_by_measures(records: &str, start: &str, extent: &str) -> Worked<Pose> {
    let model =
        model_of(&format!("{records}#99=IFCCURVESEGMENT(.CONTINUOUS.,#3,{start},{extent},#10);"));
    Curves::of(&model).segment(node(&model, 99))?.end()
}

fn end(parent: &str, start: f64, extent: f64) -> Pose {
    end_by_measures(&format!("#10={parent};"), &length(start), &length(extent)).unwrap()
}

/// Along #10. The offsets are lateral, vertical and longitudinal.
fn point(records: &str, distance: &str, offsets: &str) -> Worked<Vector> {
    let model =
        model_of(&format!("{records}#99=IFCPOINTBYDISTANCEEXPRESSION({distance},{offsets},#10);"));
    Curves::of(&model).point(node(&model, 99), 0.0, 1e-5)
}

#[track_caller]
fn assert_at(actual: Vector, x: f64, y: f64, z: f64) {
    assert!((actual - Vector::new(x, y, z)).length() < 1e-8, "{actual:?} is not ({x}, {y}, {z})");
}

#[track_caller]
fn assert_pose(actual: Pose, x: f64, y: f64, heading: f64) {
    assert_at(actual.point, x, y, 0.0);
    assert_at(actual.tangent, heading.cos(), heading.sin(), 0.0);
}

#[test]
fn a_line_sets_out_along_the_placement_whatever_its_own_direction() {
    let line = "#10=IFCLINE(#1,#11);#11=IFCVECTOR(#12,2.);#12=IFCDIRECTION((3.,4.));";
    assert_pose(end_by_measures(line, &length(7.0), &length(-5.0)).unwrap(), 5.0, 0.0, 0.0);
    let by_parameter = end_by_measures(line, &length(0.0), "IFCPARAMETERVALUE(5.)");
    assert_pose(by_parameter.unwrap(), 10.0, 0.0, 0.0);
}

#[test]
fn a_circle_turns_right_if_its_length_is_negative() {
    assert_pose(end("IFCCIRCLE(#3,10.)", 3.0, 5.0 * PI), 10.0, 10.0, FRAC_PI_2);
    assert_pose(end("IFCCIRCLE(#3,10.)", 3.0, -5.0 * PI), 10.0, -10.0, -FRAC_PI_2);
    assert_pose(end("IFCCIRCLE(#3,1.E12)", 1e12, 100.0), 100.0, 0.0, 0.0);
}

#[test]
fn the_parameter_of_a_circle_is_in_the_angle_unit() {
    let records = "#10=IFCCIRCLE(#3,10.);#20=IFCPROJECT('p',$,$,$,$,$,$,$,#21);\
        #21=IFCUNITASSIGNMENT((#22));#22=IFCCONVERSIONBASEDUNIT(#25,.PLANEANGLEUNIT.,'degree',#23);\
        #23=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#24);\
        #24=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);#25=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);";
    let quarter = "IFCPARAMETERVALUE(90.)";
    assert_pose(end_by_measures(records, quarter, quarter).unwrap(), 10.0, 10.0, FRAC_PI_2);
    assert_at(point(records, quarter, "1.,$,$").unwrap(), 0.0, 9.0, 0.0);
}

#[test]
fn a_clothoid_gives_the_fresnel_integrals() {
    let scale = 100.0 * PI.sqrt();
    let (x, y) = (scale * 0.779_893_400_376_822_8, scale * 0.438_259_147_390_354_8);
    assert_pose(end("IFCCLOTHOID(#3,100.)", 0.0, scale), x, y, FRAC_PI_2);
    assert_pose(end("IFCCLOTHOID(#3,-100.)", 0.0, scale), x, -y, -FRAC_PI_2);
    assert_pose(end("IFCCLOTHOID(#3,100.)", -scale, scale), y, -x, -FRAC_PI_2);
    let clothoid = "#10=IFCCLOTHOID(#3,100.);";
    assert_at(point(clothoid, "IFCPARAMETERVALUE(1.)", "$,$,$").unwrap(), x, y, 0.0);
}

/// Each spiral leads from a straight to the radius 200 within 100, by its law of transition.
#[test]
fn the_spirals_follow_their_curvature() {
    let term = |factor: f64, power: i32| {
        let coefficient = factor / 200.0 / 100_f64.powi(power);
        format!("{:.15E}", factor.signum() * coefficient.abs().powf(-1.0 / f64::from(power + 1)))
    };
    let half_helmert = format!("IFCSECONDORDERPOLYNOMIALSPIRAL(#3,{},$,0.)", term(1.0, 2));
    assert_follows(&half_helmert, |t| t * t);
    let bloss = format!("IFCTHIRDORDERPOLYNOMIALSPIRAL(#3,{},{},$,$)", term(-2.0, 3), term(3.0, 2));
    assert_follows(&bloss, |t| t * t * (3.0 - 2.0 * t));
    let terms = [term(-20.0, 7), term(70.0, 6), term(-84.0, 5), term(35.0, 4)].join(",");
    let viennese = format!("IFCSEVENTHORDERPOLYNOMIALSPIRAL(#3,{terms},$,$,$,$)");
    assert_follows(&viennese, |t| t.powi(4) * (35.0 - 84.0 * t + 70.0 * t * t - 20.0 * t.powi(3)));
    assert_follows("IFCCOSINESPIRAL(#3,-400.,400.)", |t| (1.0 - (PI * t).cos()) / 2.0);
    let sine = format!("IFCSINESPIRAL(#3,{},{},$)", term(-1.0 / TAU, 0), term(1.0, 1));
    assert_follows(&sine, |t| t - (TAU * t).sin() / TAU);
}

#[track_caller]
fn assert_follows(spiral: &str, law: fn(f64) -> f64) {
    const STEPS: u32 = 200_000;
    let step = 100.0 / f64::from(STEPS);
    let (mut x, mut y, mut heading) = (0.0, 0.0, 0.0_f64);
    for index in 0..STEPS {
        let turn = law((f64::from(index) + 0.5) / f64::from(STEPS)) / 200.0 * step;
        x += step * (heading + turn / 2.0).cos();
        y += step * (heading + turn / 2.0).sin();
        heading += turn;
    }
    assert_pose(end(spiral, 0.0, 100.0), x, y, heading);
}

#[test]
fn a_parabola_is_measured_along_its_arc() {
    let parabola = "IFCPOLYNOMIALCURVE(#3,(0.,1.),(7.,0.,0.005),$)";
    let arc = 50.0 * (SQRT_2 + 1_f64.asinh());
    assert_pose(end(parabola, 0.0, arc), 100.0, 50.0, PI / 4.0);
    let by_parameter =
        end_by_measures(&format!("#10={parabola};"), &length(0.0), "IFCPARAMETERVALUE(100.)");
    assert_pose(by_parameter.unwrap(), 100.0, 50.0, PI / 4.0);
}

const CORNER: &str = "#10=IFCPOLYLINE((#1,#1,#11,#12,#12));#11=IFCCARTESIANPOINT((10.,0.));\
    #12=IFCCARTESIANPOINT((10.,10.));";

#[test]
fn a_segment_of_a_polyline_ends_on_its_own_edge() {
    assert_pose(end_by_measures(CORNER, &length(0.0), &length(10.0)).unwrap(), 10.0, 0.0, 0.0);
    let round = end_by_measures(CORNER, &length(5.0), &length(15.0));
    assert_pose(round.unwrap(), 5.0, 10.0, FRAC_PI_2);
    let back = end_by_measures(CORNER, &length(20.0), &length(-15.0));
    assert_pose(back.unwrap(), 10.0, -5.0, -FRAC_PI_2);
}

#[test]
fn points_lie_along_a_polyline_up_to_its_ends() {
    assert_at(point(CORNER, &length(0.0), "1.,2.,3.").unwrap(), 3.0, 1.0, 2.0);
    assert_at(point(CORNER, &length(20.0), "1.,$,$").unwrap(), 9.0, 10.0, 0.0);
    assert_at(point(CORNER, "IFCPARAMETERVALUE(2.5)", "$,$,$").unwrap(), 10.0, 5.0, 0.0);
    assert_eq!(point(CORNER, &length(20.1), "$,$,$"), Err(BEYOND_THE_ENDS));
    assert_eq!(point(CORNER, &length(-0.1), "$,$,$"), Err(BEYOND_THE_ENDS));
}

#[test]
fn an_arc_of_a_polycurve_may_be_more_than_a_half_circle() {
    let records = "#10=IFCINDEXEDPOLYCURVE(#11,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$);\
        #11=IFCCARTESIANPOINTLIST2D(((-5.,0.),(0.,0.),(10.,-10.),(-10.,-10.)),$);";
    assert_at(point(records, &length(5.0 + 10.0 * PI), "1.,$,$").unwrap(), 0.0, -21.0, 0.0);
    assert_at(point(records, &length(5.0 + 15.0 * PI), "$,$,$").unwrap(), -10.0, -10.0, 0.0);
}

#[test]
fn a_profile_is_measured_in_plan_and_its_offsets_are_square_to_it() {
    let records = format!(
        "{STRAIGHT_PLAN}#10=IFCGRADIENTCURVE((#11),.F.,#12,$);#14=IFCCIRCLE(#3,50.);\
        #11=IFCCURVESEGMENT(.DISCONTINUOUS.,#3,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(40.),#14);"
    );
    assert_at(point(&records, &length(30.0), "2.,5.,$").unwrap(), 27.0, 2.0, 14.0);
    assert_eq!(point(&records, &length(36.0), "$,$,$"), Err(BEYOND_THE_ENDS));
}

#[test]
fn a_cant_lifts_and_tilts_as_its_spiral_bends() {
    let records = format!(
        "{STRAIGHT_PLAN}#10=IFCSEGMENTEDREFERENCECURVE((#11),.F.,#12,#15);\
        #11=IFCCURVESEGMENT(.DISCONTINUOUS.,#3,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.),#14);\
        #14=IFCSECONDORDERPOLYNOMIALSPIRAL(#3,500.,$,$);#15=IFCAXIS2PLACEMENT3D(#16,#17,$);\
        #16=IFCCARTESIANPOINT((100.,0.08,0.));#17=IFCDIRECTION((0.,1.,1.));"
    );
    let (sin, cos) = (PI / 16.0).sin_cos();
    assert_at(point(&records, &length(50.0), "$,1.,$").unwrap(), 50.0, sin, 0.02 + cos);
}

#[test]
fn broken_curves_give_a_reason() {
    for records in [
        "#10=IFCCIRCLE(#3,0.);",
        "#10=IFCCLOTHOID(#3,1.E-3);",
        "#10=IFCCLOTHOID(#3,1.E-308);",
        "#10=IFCPOLYNOMIALCURVE(#3,(1.,0.),$,$);",
        "#10=IFCPOLYNOMIALCURVE(#3,(0.,1.E308),(0.,0.,1.E308),$);",
        "#10=IFCPOLYLINE(());",
        "#10=IFCPOLYLINE((#1,#1));",
        "#10=IFCINDEXEDPOLYCURVE(#11,(IFCLINEINDEX((0,9))),$);#11=IFCCARTESIANPOINTLIST2D(((0.,0.)),$);",
        "#10=IFCCOMPOSITECURVE((),.F.);",
        "#10=IFCCOMPOSITECURVE((#99),.F.);",
        "#10=IFCGRADIENTCURVE((),.F.,#10,$);",
    ] {
        assert!(end_by_measures(records, &length(0.0), &length(50.0)).is_err(), "{records}");
        assert!(point(records, &length(50.0), "$,$,$").is_err(), "{records}");
    }
}
