package org.starmesh.internal.job;

import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Shards;

/** Hears, on the calling thread, how a job gets on. */
@FunctionalInterface
public interface Progress {
    /** A stage begins, and the one before it has ended. */
    void stage(String name);

    /** The points have been counted and nothing has been meshed yet. Throw to refuse the job. */
    default void counted(long points) {}

    /** The distinct points lie in their cells, where they can be read at no cost until this returns. */
    default void scattered(Shards<PointBlock> cells) {}
}
