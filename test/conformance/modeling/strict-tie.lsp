// expect: OPTIMAL 36 (a=3, b=4) violated=0
function model() {
    a <- int(0, 4);
    b <- int(0, 4);
    c <- 0.3 + 8 * a / 10 + 0.3 * b > 3.8;
    constraint c;
    cost <- 8 * a + 3 * b;
    minimize cost;
}
function output() { println(lsSolution.status, " ", cost.value, " (a=", a.value, ", b=", b.value, ") violated=", c.isViolated()); }
