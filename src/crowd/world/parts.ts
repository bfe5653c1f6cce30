import type { NavLink } from "../../bake/links.js";
import type { Contents, PlacedArea } from "../../bake/plan/contents.js";
import type { Piece } from "../../bake/plan/piece.js";
import { checkProfiles, type CompleteProfile, completeProfile, type ProfileOptions } from "../../bake/profiles.js";
import { checkBoolean, checkOptions } from "../../mesh/checks.js";
import type { NavArea } from "../../mesh/features/areas.js";
import { completeObstacle, type NavObstacle } from "../../mesh/features/shapes.js";
import { NavError } from "../../mesh/navError.js";
import { Area, completeAddedArea } from "./area.js";
import { FloorPiece } from "./floorPiece.js";
import { completeAddedLink, Link } from "./link.js";
import { type Door, Obstacle } from "./obstacle.js";
import { Profile, type ProfileHost } from "./profile.js";
import { Roll } from "./roll.js";

/** All that a world is made of now, which may be ahead of its field. */
export class Parts {
  readonly floors: Roll<FloorPiece, Piece>;
  readonly obstacles: Roll<Obstacle, NavObstacle>;
  readonly areas: Roll<Area, PlacedArea>;
  readonly links: Roll<Link, NavLink>;
  readonly profiles: Roll<Profile, CompleteProfile>;

  constructor(
    { pieces, obstacles, areas, links, profiles }: Contents,
    private readonly listener: ProfileHost & { noteChange(handle: object): void },
  ) {
    this.floors = new Roll<FloorPiece, Piece>("floor", {
      noteChange: (floor) => {
        if (floor.isRemoved) for (const area of this.areas.handles) area.forget(floor.part);
        listener.noteChange(floor);
      },
    });
    this.obstacles = new Roll<Obstacle, NavObstacle>("obstacle", listener);
    this.areas = new Roll<Area, PlacedArea>("area", listener);
    this.links = new Roll<Link, NavLink>("link", listener);
    this.floors.fill(pieces, (piece) => new FloorPiece(this.floors, piece));
    this.obstacles.fill(obstacles, (obstacle) => new Obstacle(this.obstacles, obstacle));
    this.areas.fill(areas, (area) => new Area(this.areas, area));
    this.links.fill(links, (link) => new Link(this.links, link));
    this.profiles = new Roll<Profile, CompleteProfile>("profile", listener);
    this.profiles.fill(
      profiles.filter((profile) => profile !== null),
      (profile) => new Profile(this.profiles, profile, profiles.indexOf(profile) + 1, listener),
    );
  }

  get areaShapes(): NavArea[] {
    return this.areas.parts.map(({ area }) => area);
  }

  get contents(): Contents {
    const { floors, obstacles, areas, links } = this;
    const byLayer: CompleteProfile[] = [];
    for (const { layer, part } of this.profiles.handles) byLayer[layer - 1] = part;
    const profiles = Array.from(byLayer, (profile) => profile ?? null);
    return { pieces: floors.parts, obstacles: obstacles.parts, areas: areas.parts, links: links.parts, profiles };
  }

  addFloor(piece: Piece): FloorPiece {
    return this.floors.put(new FloorPiece(this.floors, piece), piece);
  }

  addObstacle(given: NavObstacle): Obstacle {
    const obstacle = completeObstacle("The obstacle", given);
    return this.obstacles.put(new Obstacle(this.obstacles, obstacle), obstacle);
  }

  addDoor(given: NavObstacle & { open?: boolean }): Door {
    checkOptions("The door", given);
    const { open, ...obstacle } = { ...given, isDoor: true };
    if (open === undefined) return this.addObstacle(obstacle);
    checkBoolean("The door's open", open);
    if (obstacle.enabled === open) throw new NavError(`The door's open and enabled are both ${open}. Give only one.`);
    return this.addObstacle({ ...obstacle, enabled: obstacle.enabled ?? !open });
  }

  addArea(given: NavArea): Area {
    const area = completeAddedArea(given);
    checkProfiles(this.profiles.parts, [area.area]);
    return this.areas.put(new Area(this.areas, area), area);
  }

  addLink(given: NavLink): Link {
    const link = completeAddedLink(given);
    return this.links.put(new Link(this.links, link), link);
  }

  addProfile(given: ProfileOptions, layer: number): Profile {
    const profile = completeProfile("The profile", given);
    checkProfiles([...this.profiles.parts, profile], this.areaShapes);
    return this.profiles.put(new Profile(this.profiles, profile, layer, this.listener), profile);
  }

  clear(): void {
    for (const roll of [this.floors, this.obstacles, this.areas, this.links, this.profiles]) roll.clear();
  }
}
