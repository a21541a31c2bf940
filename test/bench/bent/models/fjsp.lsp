// Flexible job shop, bent. More of its bends are in rules.lsp.
use bends;
use bent, slight from bends;
use data;
use rules;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    tasks = 0...data.nbTasks;
    machines = 0...data.nbMachines;
    canDo[t in tasks][m in machines] = data.options[t][m] != nil;
    duration[t in tasks][m in machines] = canDo[t][m] ? data.options[t][m] : 0;
    late = greedyMakespan();
}

// All jobs take their first step in turn, then their second, each on the machine that ends it first.
function greedyMakespan() {
    local jobFree[j in 0...data.nbJobs] = 0;
    local machineFree[m in machines] = 0;
    for [step in tasks][j, steps in data.tasksOf : step < steps.count()] {
        local ends = {};
        for [m, time in data.options[steps[step]]] ends[m] = max(jobFree[j], machineFree[m]) + time;
        jobFree[j] = min[time in ends](time);
        machineFree[min[m, time in ends : time == jobFree[j]](m)] = jobFree[j];
    }
    return max[time in jobFree](time);
}

function model() {
    queue[m in machines] <- list(data.nbTasks);
    decisions = map[order in queue](order);
    queues <- array[m in machines](queue[m]);
    constraint partition(queues);

    for [t in tasks] {
        for [m in machines : !canDo[t][m]] constraint !contains(queue[m], t);
        machine[t] <- find(queues, t);
        task[t] <- interval(0, data.horizon);
        decisions.add(task[t]);
        rules.constrainLength(task[t], duration[t][machine[t]], late);
    }

    for [steps in data.tasksOf][s in 1...steps.count()] {
        rules.constrainOrder(task[steps[s - 1]], task[steps[s]], late);
    }

    for [order in queue] {
        constraint and(1...count(order), p => task[order[p - 1]] < task[order[p]]);
        rules.constrainStop(order, task, late);
    }

    local lastTasks = map[steps in data.tasksOf](task[steps[steps.count() - 1]]);
    objective <- rules.costOf(max[t in tasks](end(task[t])), lastTasks, late);

    // The busiest machine wears out first.
    if (bent("busiest")) objective <- objective + slight(max[order in queue](sum(order, t => length(task[t]))));

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    local makespan = max[t in tasks](task[t].value.start + duration[t][machine[t].value]);
    data.report(solFileName, makespan, t => machine[t].value, t => task[t].value.start);
}
