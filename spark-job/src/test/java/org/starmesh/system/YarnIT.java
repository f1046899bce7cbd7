package org.starmesh.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.starmesh.system.Installed.CELLS;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code starmesh-submit --master yarn} on Spark 4, with one node manager and HDFS. */
@Tag(Build.LAKE)
class YarnIT {
    private static final Path HOME = Build.WORK.resolve("yarn");

    private static MiniDFSCluster hdfs;
    private static MiniYARNCluster yarn;
    private static Map<String, String> environment;

    @BeforeAll
    static void startHadoop() throws IOException {
        environment = SparkHome.make(HOME, Build.jars("yarn"), "2.13");
        Configuration conf = new YarnConfiguration();
        conf.set("dfs.datanode.du.reserved", "0");
        hdfs = new MiniDFSCluster.Builder(conf, HOME.resolve("hdfs").toFile()).build();
        hdfs.getFileSystem().copyFromLocalFile(path(Installed.POINTS.toString()), path("/points.parquet"));
        for (String service : List.of("resourcemanager", "nodemanager")) {
            conf.set("yarn." + service + ".hostname", "127.0.0.1");
            conf.set("yarn." + service + ".bind-host", "127.0.0.1");
        }
        conf.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
        conf.setBoolean(YarnConfiguration.NM_VMEM_CHECK_ENABLED, false);
        conf.set(
                YarnConfiguration.RM_SCHEDULER,
                "org.apache.hadoop.yarn.server.resourcemanager.scheduler.fifo.FifoScheduler");
        // The usual 4 GB hold the driver that the wrapper sizes, but no executor beside it.
        conf.setInt(YarnConfiguration.YARN_MINICLUSTER_NM_PMEM_MB, 8192);
        yarn = new MiniYARNCluster("starmesh", 1, 1, 1);
        yarn.init(conf);
        yarn.start();
        Configuration site = new Configuration(false);
        Stream.of(
                        "fs.defaultFS",
                        YarnConfiguration.RM_ADDRESS,
                        YarnConfiguration.RM_SCHEDULER_ADDRESS,
                        YarnConfiguration.RM_WEBAPP_ADDRESS)
                .forEach(key -> site.set(key, yarn.getConfig().get(key)));
        try (OutputStream out = Files.newOutputStream(HOME.resolve("hadoop/core-site.xml"))) {
            site.writeXml(out);
        }
        Files.copy(HOME.resolve("hadoop/core-site.xml"), HOME.resolve("hadoop/yarn-site.xml"));
    }

    @AfterAll
    static void stopHadoop() {
        yarn.stop();
        hdfs.shutdown();
    }

    @Test
    void clientModeGivesTheLaunchersBytes() throws IOException {
        submit("client", "mesh", "/points.parquet", "/client.ply", CELLS).succeeds();
        assertThat(read("/client.ply")).isEqualTo(Files.readAllBytes(Installed.MESH));
    }

    @Test
    void clusterModeGivesTheLaunchersBytesAndTheDriversSummary() throws IOException {
        Child run = submit("cluster", "mesh", "/points.parquet", "/a 'mesh' $HOME.ply", CELLS)
                .succeeds();
        assertThat(run.out()).contains("/a 'mesh' $HOME.ply", "faces");
        assertThat(read("/a 'mesh' $HOME.ply")).isEqualTo(Files.readAllBytes(Installed.MESH));
    }

    @Test
    void aJobThatFailsInClusterModeRunsOnceAndGivesItsOwnStatusAndMessage() throws IOException {
        Child run = submit("cluster", "mesh", "/points.parquet", "/open.ply", "--where", "x > 0", "--require", "closed")
                .endsWith(3);
        assertThat(run.err()).contains("was not published");
        assertThat(yarn.getResourceManager().getRMContext().getRMApps().values())
                .isNotEmpty()
                .allSatisfy(job -> assertThat(job.getAppAttempts()).hasSize(1));
        assertThat(hdfs.getFileSystem().globStatus(path("/{open.ply,.starmesh*}")))
                .isEmpty();
    }

    private static Child submit(String mode, Object... args) {
        String javaHome = System.getProperty("java.home");
        return Child.start(
                HOME,
                environment,
                Installed.HOME.resolve("deploy/starmesh-submit"),
                List.of("--master", "yarn", "--deploy-mode", mode, "--driver-java-options", Installed.QUICK_JVM),
                Installed.conf(
                        "spark.ui.enabled=false",
                        "spark.driver.host=127.0.0.1",
                        "spark.yarn.jars=local:" + HOME.resolve("jars") + "/*",
                        "spark.yarn.am.waitTime=300s",
                        "spark.yarn.am.extraJavaOptions=" + Installed.QUICK_JVM,
                        "spark.executor.extraJavaOptions=" + Installed.QUICK_JVM,
                        "spark.yarn.appMasterEnv.JAVA_HOME=" + javaHome,
                        "spark.executorEnv.JAVA_HOME=" + javaHome,
                        "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
                        "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1"),
                "--",
                List.of(args));
    }

    private static org.apache.hadoop.fs.Path path(String name) {
        return new org.apache.hadoop.fs.Path(name);
    }

    private static byte[] read(String file) throws IOException {
        try (InputStream in = hdfs.getFileSystem().open(path(file))) {
            return in.readAllBytes();
        }
    }
}
