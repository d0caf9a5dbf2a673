/** The part of saxen that is used here. The package has no types of its own. */
declare module "saxen" {
  export class Parser {
    on(event: "openTag", hook: (name: string, attributes: () => object | false) => void): this;
    on(event: "closeTag" | "text" | "cdata", hook: (value: string) => void): this;
    on(event: "error", hook: (error: Error) => void): this;
    write(xml: string): this;
    end(): void;
  }
}
