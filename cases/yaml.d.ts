/** The build, the tests and the benchmarks all import a case file as its text. */
declare module "*.yaml" {
  const text: string;
  export default text;
}
