<script setup>
import { useCall } from "@patchbay/vue";

const { execute, data } = useCall("greet");
</script>

<template>
  <button @click="execute('Ada')">Greet</button>
  <p v-if="data">{{ data }}</p>
</template>
