<script setup>
useHead({ link: [{ rel: "icon", href: "data:," }] });

const { user } = useRoute().query;

const { status } = useConnection();
const { data: todo } = useTopic("todo");
const { connection: guarded } = useConnection({ name: "private" });
const { data: echoed, execute } = useCall("echo", { connection: guarded });

function logIn() {
  guarded.connect({ token: "secret" });
  execute("let in");
}
</script>

<template>
  <p>{{ user }}, {{ status }}, {{ todo ?? "nothing" }}, {{ echoed ?? "outside" }}</p>
  <button @click="$socket.emit('publish', { topic: 'todo', data: 'milk' })">Publish</button>
  <button @click="logIn">Log in</button>
</template>
