//! The place of GL's pass among Bevy's.

use bevy::ecs::schedule::{NodeId, ScheduleConfigs};
use bevy::ecs::system::ScheduleSystem;
use bevy::prelude::*;

/// Adds `system` after `leader`, and before every system that has so far asked to run after `leader`.
///
/// Bevy's transmission and atmosphere follow the opaque pass and read what it drew, so GL must come before them. They
/// cannot be named instead: the atmosphere's system is private, and both are in a crate that a program may do without.
pub(crate) fn add_directly_after<M>(
    schedule: &mut Schedule,
    leader: impl IntoSystemSet<M>,
    system: ScheduleConfigs<ScheduleSystem>,
) {
    let (graph, leader) = (schedule.graph(), leader.into_system_set().intern());
    let followers = graph.system_sets.get_key(leader).into_iter();
    let followers = followers.flat_map(|key| graph.dependency().graph().neighbors(NodeId::Set(key)));
    let sets = followers.filter_map(|node| graph.systems.get(node.as_system()?)).flat_map(System::default_system_sets);
    // Bevy refuses an order against a function that was added twice.
    let members = |key| graph.hierarchy().graph().neighbors(NodeId::Set(key)).count();
    let sets = sets.filter(|&set| graph.system_sets.get_key(set).map(members) == Some(1));
    let system = sets.fold(system.after(leader), |system, follower| system.before(follower));
    schedule.add_systems(system);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Resource, Default)]
    struct Passes(Vec<char>);

    fn pass<const NAME: char>(mut passes: ResMut<Passes>) {
        passes.0.push(NAME);
    }

    #[test]
    fn it_comes_before_all_that_follow_the_leader() {
        let (mut world, mut schedule) = (World::new(), Schedule::default());
        world.init_resource::<Passes>();
        schedule.add_systems((pass::<'o'>, (pass::<'a'>, pass::<'t'>).after(pass::<'o'>)));
        // Left to itself, ours would have to wait for this chain.
        schedule.add_systems((pass::<'1'>, pass::<'2'>, pass::<'3'>).chain());
        add_directly_after(&mut schedule, pass::<'o'>, pass::<'g'>.after(pass::<'3'>));
        schedule.run(&mut world);
        let place = |name| world.resource::<Passes>().0.iter().position(|&it| it == name).unwrap();
        assert!(place('o') < place('g') && place('g') < place('a') && place('g') < place('t'));
    }
}
