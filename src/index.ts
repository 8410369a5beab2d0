export { EnvloomError } from "./system/errors.ts";
