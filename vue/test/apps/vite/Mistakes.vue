<script setup lang="ts">
import { useCall, useConnection, useEvent, useTopic } from "@patchbay/vue";

const { connection } = useConnection();
const report = useCall("report:build");

connection.call("todos:add", 5); // wrong
connection.call("todos:add"); // wrong
connection.emit("todos:ad", "milk"); // wrong
report.execute({ pages: "many" }); // wrong
report.progress.value?.percent; // wrong
report.data.value?.length; // wrong
useEvent("chat", (message) => message.body); // wrong
useEvent("chatter"); // wrong
useTopic("secrets"); // wrong
useConnection({ namespace: "/nowhere" }); // wrong
</script>

<template><button @click="$socket.call('todos:toggle', 'first')" /><!-- wrong --></template>
