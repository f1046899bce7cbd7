package org.starmesh.internal.flow;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The results of steps, by the {@link Digest} of their input. A memo serves one set of options and one build, so a key
 * need not hold those. Neither keys nor results may depend on the numbers of the cells, which change when one is
 * split.
 *
 * @param storage where the results are; null if none are stored, and then no key is ever computed
 * @param firstCell what to add to a cell's number, so that the cells of a second grid are counted separately
 */
public record Memo(@Nullable ResultStore storage, int firstCell) implements Serializable {
    public static final Memo NONE = new Memo(null, 0);

    /** In place of the cell for which a result was computed. */
    public static final int NO_CELL = -1;

    /** Storage that all tasks can reach. */
    public interface ResultStore extends Serializable {
        /** The result under a key, or null. */
        <R extends Serializable> @Nullable R find(String key, Class<R> type);

        /** Keeps a result that had to be computed for a cell. */
        void store(String key, int cell, Serializable result);
    }

    public boolean isEnabled() {
        return storage != null;
    }

    /** For the grid that follows one of so many cells. */
    public Memo after(int cells) {
        return new Memo(storage, firstCell + cells);
    }

    /** The result of the work, which is done only if there is none under the key. */
    public <R extends Serializable> R recall(int cell, Supplier<Digest> key, Class<R> type, Supplier<R> work) {
        if (storage == null) {
            return work.get();
        }
        String name = key.get().text();
        R result = storage.find(name, type);
        if (result == null) {
            result = work.get();
            storage.store(name, firstCell + cell, result);
        }
        return result;
    }

    /** With {@link #store}, for a step whose input will come in another form next time. */
    public <R extends Serializable> @Nullable R find(Supplier<Digest> key, Class<R> type) {
        return storage == null ? null : storage.find(key.get().text(), type);
    }

    /** This does not count as work on a cell, since the grid may yet change. */
    public void store(Supplier<Digest> key, Serializable result) {
        if (storage != null) {
            storage.store(key.get().text(), NO_CELL, result);
        }
    }
}
