//! Tests of a step's `follow` rules, such as `far = "near + 1"`, which keep a setting equal to a
//! formula. Also tests `start(a)`, which gives the value of `a` at the beginning of the step.

use super::*;
use crate::lesson::{Quantity, SliderTarget};

fn with_rules(rules: &str) -> String {
    format!(
        "camera = {{ eye = [0, 0, 3], target = [0, 0, 0], near = 1, far = 5 }}\n\
         controls.distance = [1, 4]\nsymbols.k = 1\n\
         [[step]]\nprose = ''\nsliders.k = [0, 3]\nfollow = {{ {rules} }}"
    )
}

fn k() -> SliderTarget {
    SliderTarget::Symbol("k".into())
}

#[test]
fn start_has_the_same_value_in_a_rule_and_on_the_page() {
    let mut state = begin(&with_rules("far = 'start(far) + k'"));
    assert!(is_true(&state, "start(far) = 5 and far = 6"));
    state.slide(&k(), 3.0).unwrap();
    assert!(is_true(&state, "start(far) = 5 and start(k) = 1 and far = 8"));
    assert!(is_true(&state.initial(), "start(far) = 5 and far = 6"));
}

#[test]
fn rules_that_use_each_other_give_the_same_result_in_any_order() {
    let rules = ["near = 'k'", "far = 'near + 4'", "fov_y = '10 far'"];
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let mut state = begin(&with_rules(&order.map(|index| rules[index]).join(", ")));
        state.slide(&k(), 2.5).unwrap();
        assert!(is_true(&state, "near = 2.5 and far = 6.5 and fov_y = 65"), "{order:?}");
        assert_eq!(state.follow_warning(), None);
    }
}

#[test]
fn a_rule_that_cannot_be_satisfied_gets_a_notice_with_its_line() {
    for (rule, cause) in [
        ("fov_y = '200'", "invalid value"),
        ("near = '0 / 0'", "invalid value"),
        ("Frame = '0 I'", "invalid value"),
        ("distance = '9'", "gives 9, but the value is 4"),
        ("height = '9'", "gives 9, but"),
        ("far = 'far + 1'", "depends on its own result"),
        ("near = 'near / 2'", "depends on its own result"),
        ("fov_y = 'fov_y + 10'", "depends on its own result"),
    ] {
        let text = with_rules(rule);
        let notices = parse_for_test(&text).notices();
        let (key, _) = rule.split_once(' ').unwrap();
        assert_eq!(notices.len(), 1, "{rule}: {notices:?}");
        assert!(
            notices[0].starts_with(&format!("test, line 7: step.follow.{key}: ")),
            "{notices:?}"
        );
        assert!(notices[0].contains(cause), "{notices:?}");
        assert!(is_true(&begin(&text), "fov_y = 45 and near = 1 and far = 5"), "{rule}");
    }
}

#[test]
fn a_rule_that_fails_later_has_a_warning_until_it_is_satisfied_again() {
    let mut state = begin(&with_rules("near = 'distance - 2'"));
    let distance = SliderTarget::Quantity(Quantity::Distance);
    state.slide(&distance, 1.5).unwrap();
    assert!(state.follow_warning().unwrap().contains("line 7: step.follow.near"));
    state.slide(&distance, 4.0).unwrap();
    assert!(state.follow_warning().is_none() && is_true(&state, "near = 2"));
}

#[test]
fn a_slider_rejects_a_value_that_makes_a_rule_invalid() {
    let mut state = begin(&with_rules("near = 'k', fov_y = '40 + k'"));
    assert!(state.slide(&k(), 0.0).is_err());
    assert!(state.follow_warning().is_none() && is_true(&state, "k = near = 1 and fov_y = 41"));
}

#[test]
fn a_slider_accepts_a_value_that_only_a_later_pass_finds_invalid() {
    let mut state = begin(&with_rules("near = 'k', fov_y = '70 near'"));
    state.slide(&k(), 3.0).unwrap();
    assert!(is_true(&state, "near = 3 and fov_y = 70"));
    assert!(state.follow_warning().unwrap().contains("follow.fov_y"));
}

#[test]
fn a_pan_and_an_angle_give_the_same_result_in_either_order() {
    for rules in ["pan = '1', azimuth = '90'", "azimuth = '90', pan = '1'"] {
        assert!(is_true(&begin(&with_rules(rules)), "target = (0, 0, -1)"), "{rules}");
    }
}

#[test]
fn rules_that_depend_on_each_other_in_a_circle_may_converge() {
    for (rules, solution) in [
        ("near = 'far / 10', far = 'near + 9'", "near = 1 and far = 10"),
        ("near = 'far / 2', far = 'near + 5'", "near = 5 and far = 10"),
    ] {
        let state = begin(&with_rules(rules));
        assert!(is_true(&state, solution) && state.follow_warning().is_none(), "{rules}");
    }
}

#[test]
fn the_warning_for_a_circle_that_does_not_converge_names_that_cause() {
    let state = begin(&with_rules("near = 'far - 1', far = 'near + 5'"));
    assert!(state.follow_warning().unwrap().contains("depend on each other in a circle"));
}

#[test]
fn a_rule_that_does_not_settle_does_not_stop_the_other_rules() {
    let state = begin(&with_rules("fov_y = '30', far = 'far + 1'"));
    assert!(is_true(&state, "fov_y = 30 and far = 5"));
    assert!(state.follow_warning().unwrap().contains("follow.far"));
}
