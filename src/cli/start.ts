import { main } from "./main.ts";

void main().then((status) => process.exit(status));
