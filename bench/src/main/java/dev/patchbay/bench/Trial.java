package dev.patchbay.bench;

import java.io.IOException;
import java.util.List;

/** One measurement on a running deployment. */
@FunctionalInterface
interface Trial {
    List<Figure> run(Deployment deployment) throws IOException;
}
