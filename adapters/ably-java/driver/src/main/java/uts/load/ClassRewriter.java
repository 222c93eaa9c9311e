package uts.load;

import java.util.function.UnaryOperator;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** Rewrites a class of the SDK as it is loaded. Its logic stays: only its surroundings change. */
final class ClassRewriter extends ClassVisitor implements Opcodes {
  private static final String HASH_FIELD = "uts$hash";

  private final UnaryOperator<String> libraryBase;
  private String self;
  private boolean hashesByIdentity;

  private ClassRewriter(ClassVisitor next, UnaryOperator<String> libraryBase) {
    super(ASM9, next);
    this.libraryBase = libraryBase;
  }

  static byte[] rewrite(byte[] original, UnaryOperator<String> libraryBase) {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor remapped = new ClassRemapper(writer, new Remapper() {
      @Override
      public String map(String name) {
        return Redirects.CLASSES.containsKey(name) ? Type.getInternalName(Redirects.CLASSES.get(name)) : name;
      }
    });
    new ClassReader(original).accept(new ClassRewriter(remapped, libraryBase), 0);
    return writer.toByteArray();
  }

  @Override
  public void visit(int version, int access, String name, String signature, String base, String[] interfaces) {
    self = name;
    hashesByIdentity = (access & ACC_INTERFACE) == 0 && base.matches("java/lang/(Object|Thread)");
    super.visit(version, access, name, signature, base, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
    if ("hashCode()I".equals(name + descriptor)) hashesByIdentity = false;
    MethodVisitor next = super.visitMethod(access & ~ACC_SYNCHRONIZED, name, descriptor, signature, thrown);
    return new MethodRewriter(next, self, access, libraryBase);
  }

  @Override
  public void visitEnd() {
    if (hashesByIdentity) addHashCode();
    super.visitEnd();
  }

  /** Adds `return hash = Hooks.identityHash(hash)`. The field is transient, so gson leaves it out. */
  private void addHashCode() {
    super.visitField(ACC_PRIVATE | ACC_TRANSIENT | ACC_SYNTHETIC, HASH_FIELD, "I", null, null).visitEnd();
    MethodVisitor code = super.visitMethod(ACC_PUBLIC | ACC_SYNTHETIC, "hashCode", "()I", null, null);
    code.visitCode();
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(DUP);
    code.visitFieldInsn(GETFIELD, self, HASH_FIELD, "I");
    code.visitMethodInsn(INVOKESTATIC, Redirects.HOOKS, "identityHash", "(I)I", false);
    code.visitInsn(DUP_X1);
    code.visitFieldInsn(PUTFIELD, self, HASH_FIELD, "I");
    code.visitInsn(IRETURN);
    code.visitMaxs(3, 1);
    code.visitEnd();
  }
}
