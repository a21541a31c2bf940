// Known points can be read back, and the function itself still decides its results.
use hexaly;

function main() {
    with (optimizer = hexaly.create()) {
        x <- float(0, 1);
        f <- doubleExternalFunction(v => v + 2);
        y <- call(f, x);
        minimize y;
        local point = f.context.enableSurrogateModeling().createEvaluationPoint();
        point.addArgument(0);
        point.setReturnValue(7);
        point.returnValue += 1;
        optimizer.model.close();
        println(point.returnValue, " ", y.value); // expect: 8 2
        point.setArgument(0, 0.5);
        println(f.context.nbEvaluationPoints, " ", f.context.evaluationPoints[0].arguments); // expect: 1 {0.5}
        println(f.context.getEvaluationPoint(0).getArgument(0), " ", f.context.evaluationLimit); // expect: 0.5 2147483647
    }
}
