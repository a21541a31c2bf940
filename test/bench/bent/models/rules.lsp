// The bends that all scheduling programs share. `late` is a time by which some best schedule has ended.
use bent, slight from bends;

function constrainLength(task, duration, late) {
    // A task may be drawn out.
    if (bent("stretch")) {
        constraint length(task) >= duration;
        constraint length(task) <= duration + 3;
    }
    // The night shift works more slowly.
    else if (bent("night")) constraint length(task) == duration + (start(task) > late ? 2 : 0);
    else constraint length(task) == duration;
}

function constrainOrder(before, after, late) {
    constraint before < after;
    // Work in progress spoils.
    if (bent("lags")) constraint start(after) - end(before) <= late;
}

// A machine, or the whole site, stops for maintenance. `members` is a list or a range of indices into `all`.
function constrainStop(members, all, late) {
    if (bent("stop")) constraint and(members, t => end(all[t]) <= late || start(all[t]) >= late + 5);
}

// What to minimise instead of the makespan. `lastTasks` are those that deliver something.
function costOf(makespan, lastTasks, late) {
    // Later hours cost more.
    if (bent("monotone")) return makespan + slight(makespan * makespan / (makespan + late));

    // What is done early must be stored.
    if (bent("earliness")) {
        return makespan + slight(sum[task in lastTasks](max(0, late / 2 - end(task))) / lastTasks.count());
    }
    return makespan;
}
