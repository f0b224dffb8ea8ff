//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// TERM adds an entry of a times a chunk of b to the sum in Y0 and Y1.
#define TERM(entry, low, high) \
	VBROADCASTSD entry, Y2;    \
	VMULPD       low, Y2, Y3;  \
	VMULPD       high, Y2, Y2; \
	VADDPD       Y3, Y0, Y0;   \
	VADDPD       Y2, Y1, Y1

// HALFTERM is TERM for the first half of a chunk.
#define HALFTERM(entry, low) \
	VBROADCASTSD entry, Y2;   \
	VMULPD       low, Y2, Y2; \
	VADDPD       Y2, Y0, Y0

// NEXTROW stores the sum in Y0 and moves down a row, leaving zero set after the last.
#define NEXTROW \
	VMOVUPD Y0, (DI);       \
	LEAQ    (DI)(R8*8), DI; \
	LEAQ    (SI)(R9*8), SI; \
	DECQ    CX

// func multiplyVector(p *Product, dst, a, b *float64)
TEXT ·multiplyVector(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), AX
	MOVQ Product_DstRow(AX), R8
	MOVQ Product_ARow(AX), R9
	MOVQ Product_AColumn(AX), R10
	MOVQ Product_BRow(AX), R11
	SHLQ $3, R10
	SHLQ $3, R11
	XORQ R12, R12                 // the chunk's first column

chunk:
	MOVQ dst+8(FP), DI
	MOVQ a+16(FP), SI
	MOVQ b+24(FP), BX
	LEAQ (DI)(R12*8), DI
	LEAQ (BX)(R12*8), BX
	MOVQ Product_Rows(AX), CX
	CMPQ Product_Inner(AX), $4
	JEQ  four

row:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	MOVQ   SI, R13
	MOVQ   BX, R14
	MOVQ   Product_Inner(AX), DX

inner:
	TERM((R13), (R14), 32(R14))
	ADDQ R10, R13
	ADDQ R11, R14
	DECQ DX
	JNZ  inner

	VMOVUPD Y1, 32(DI)
	NEXTROW
	JNZ     row
	JMP     next

	// Most vehicles have four states, and then the chunk of b fits in registers.
four:
	LEAQ    (BX)(R11*2), R14
	LEAQ    (R10)(R10*2), R13
	VMOVUPD (BX), Y4
	VMOVUPD 32(BX), Y5
	VMOVUPD (BX)(R11*1), Y6
	VMOVUPD 32(BX)(R11*1), Y7
	VMOVUPD (R14), Y8
	VMOVUPD 32(R14), Y9
	VMOVUPD (R14)(R11*1), Y10
	VMOVUPD 32(R14)(R11*1), Y11
	LEAQ    4(R12), DX
	CMPQ    DX, Product_Width(AX)
	JGE     halfRowOfFour

rowOfFour:
	VBROADCASTSD (SI), Y2
	VMULPD       Y4, Y2, Y0
	VMULPD       Y5, Y2, Y1
	TERM((SI)(R10*1), Y6, Y7)
	TERM((SI)(R10*2), Y8, Y9)
	TERM((SI)(R13*1), Y10, Y11)
	VMOVUPD      Y1, 32(DI)
	NEXTROW
	JNZ          rowOfFour

next:
	ADDQ $8, R12
	CMPQ R12, Product_Width(AX)
	JLT  chunk
	VZEROUPPER
	RET

halfRowOfFour:
	VBROADCASTSD (SI), Y2
	VMULPD       Y4, Y2, Y0
	HALFTERM((SI)(R10*1), Y6)
	HALFTERM((SI)(R10*2), Y8)
	HALFTERM((SI)(R13*1), Y10)
	NEXTROW
	JNZ          halfRowOfFour
	VZEROUPPER
	RET

// UPDATE adds Y2 times four gains to four entries of a row.
#define UPDATE(gains, entries) \
	VMULPD  gains, Y2, Y0;   \
	VADDPD  entries, Y0, Y0; \
	VMOVUPD Y0, entries

// func eliminateVector(matrix *float64, rows, stride int, source *float64, column int, scale float64, gains *float64, width int)
TEXT ·eliminateVector(SB), NOSPLIT, $0-64
	MOVQ matrix+0(FP), DI
	MOVQ rows+8(FP), CX
	MOVQ stride+16(FP), R8
	MOVQ source+24(FP), BX
	MOVQ column+32(FP), R9
	MOVQ gains+48(FP), SI
	MOVQ width+56(FP), R10

	// The first twelve gains stay in Y4 to Y6, which is all of them for two vehicles.
	VBROADCASTSD scale+40(FP), Y2
	VMULPD       (BX), Y2, Y4
	VMULPD       32(BX), Y2, Y5
	VMOVUPD      Y4, (SI)
	VMOVUPD      Y5, 32(SI)
	CMPQ         R10, $8
	JLE          rowOfEight
	VMULPD       64(BX), Y2, Y6
	VMOVUPD      Y6, 64(SI)
	MOVQ         $12, AX
	CMPQ         R10, AX
	JLE          rowOfTwelve

gains:
	VMULPD  (BX)(AX*8), Y2, Y0
	VMOVUPD Y0, (SI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, R10
	JLT     gains

row:
	VBROADCASTSD (DI)(R9*8), Y2
	UPDATE(Y4, (DI))
	UPDATE(Y5, 32(DI))
	UPDATE(Y6, 64(DI))
	MOVQ         $12, AX

rest:
	UPDATE((SI)(AX*8), (DI)(AX*8))
	ADDQ $4, AX
	CMPQ AX, R10
	JLT  rest
	LEAQ (DI)(R8*8), DI
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET

rowOfTwelve:
	VBROADCASTSD (DI)(R9*8), Y2
	UPDATE(Y4, (DI))
	UPDATE(Y5, 32(DI))
	UPDATE(Y6, 64(DI))
	LEAQ         (DI)(R8*8), DI
	DECQ         CX
	JNZ          rowOfTwelve
	VZEROUPPER
	RET

rowOfEight:
	VBROADCASTSD (DI)(R9*8), Y2
	UPDATE(Y4, (DI))
	UPDATE(Y5, 32(DI))
	LEAQ         (DI)(R8*8), DI
	DECQ         CX
	JNZ          rowOfEight
	VZEROUPPER
	RET
