// The project plan with a calendar, bent. Its bends are in rules.lsp.
use bends;
use data;
use projects;
use rules;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    tasks = 0...data.nbTasks;
    local need[t in tasks] = {data.workers[t]};
    late = projects.serialMakespan(data.duration, data.successors, need, (r, day) => data.crew[day]);
}

function model() {
    task[t in tasks] <- interval(0, data.nbDays);
    decisions = task;
    for [t in tasks] {
        rules.constrainLength(task[t], data.duration[t], late);
        for [next in data.successors[t]] rules.constrainOrder(task[t], task[next], late);
        for [day in data.closedDays] constraint !contains(task[t], day);
    }
    rules.constrainStop(tasks, task, late);

    constraint and(0...data.nbDays, day =>
        sum[t in tasks](data.workers[t] * contains(task[t], day)) <= data.crew[day]);

    objective <- rules.costOf(max[t in tasks](end(task[t])), task, late);
    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    local starts = map[t in tasks](task[t].value.start);
    data.report(solFileName, max[t in tasks](starts[t] + data.duration[t]), starts);
}
