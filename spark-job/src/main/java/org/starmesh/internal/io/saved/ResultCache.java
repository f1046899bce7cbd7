package org.starmesh.internal.io.saved;

import java.io.ByteArrayInputStream;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.starmesh.internal.flow.Digest;
import org.starmesh.internal.flow.Memo;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.io.publish.Folder;
import org.starmesh.internal.spark.SparkShards;

/**
 * The cells' results. Each is a file that holds a serialized object and then its CRC-32. They serve only the build that wrote
 * them. A result that is missing is computed again; so is one that cannot be read, and the user is told.
 *
 * @param salt stands for the build and the options
 * @param uses tells the driver what the tasks did with which file. A task that runs twice tells it twice.
 */
record ResultCache(Folder folder, String salt, CollectionAccumulator<Use> uses) implements Memo.ResultStore {
    static final String SUFFIX = ".bin";

    private static final Logger LOG = LoggerFactory.getLogger(ResultCache.class);

    /**
     * Whoever can write the folder must not be able to run code through it. So only values from the geometry's layers are
     * read, in whatever package, and plain collections.
     */
    private static final ObjectInputFilter VALUES_ONLY = ObjectInputFilter.Config.createFilter(
            "maxdepth=12;maxarray=250000000;org.starmesh.internal.base.**;org.starmesh.internal.flow.**;"
                    + "org.starmesh.internal.kernel.**;org.starmesh.internal.pipeline.**;"
                    + "java.lang.Object;java.lang.Enum;java.util.ArrayList;java.util.EnumMap;java.util.BitSet;"
                    + "java.util.CollSer;java.util.ImmutableCollections$List*;!*");

    /**
     * One use of a file.
     *
     * @param cell the cell for which it was computed, or {@link #NOT_COMPUTED}
     * @param fault why it could not be read, or empty
     */
    record Use(String file, int cell, String fault) implements Serializable {
        static final int NOT_COMPUTED = Memo.NO_CELL;
    }

    /** A cache that the tasks on these shards can report to. */
    static ResultCache forTasksOn(Shards<?> shards, Folder folder, String salt) {
        return new ResultCache(
                folder,
                salt,
                shards instanceof SparkShards<?> spark
                        ? spark.rdd().context().collectionAccumulator()
                        : new CollectionAccumulator<>());
    }

    @Override
    public <R extends Serializable> @Nullable R find(String key, Class<R> type) {
        String file = file(key);
        try {
            R result = type.cast(deserialize(folder.read(file)));
            uses.add(new Use(file, Use.NOT_COMPUTED, ""));
            return result;
        } catch (FileNotFoundException | NoSuchFileException absent) {
            return null;
        } catch (IOException | ClassNotFoundException | ClassCastException fault) {
            LOG.warn("{}/{} cannot be read, so its result is computed again", folder.name(), file, fault);
            uses.add(new Use(file, Use.NOT_COMPUTED, Objects.requireNonNullElse(fault.getMessage(), fault.toString())));
            return null;
        }
    }

    private static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
        int length = bytes.length - Long.BYTES;
        CRC32 checksum = new CRC32();
        checksum.update(bytes, 0, Math.max(0, length));
        if (length < 0 || checksum.getValue() != ByteBuffer.wrap(bytes).getLong(length)) {
            throw new IOException("wrong checksum");
        }
        ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes, 0, length));
        in.setObjectInputFilter(VALUES_ONLY);
        return in.readObject();
    }

    @Override
    public void store(String key, int cell, Serializable result) {
        String file = file(key);
        folder.put(file, stored -> {
            CheckedOutputStream checked = new CheckedOutputStream(stored, new CRC32());
            ObjectOutputStream out = new ObjectOutputStream(checked);
            out.writeObject(result);
            out.flush();
            new DataOutputStream(stored).writeLong(checked.getChecksum().getValue());
        });
        uses.add(new Use(file, cell, ""));
    }

    private String file(String key) {
        return new Digest(salt).add(key).text() + SUFFIX;
    }
}
